#include "import/field_reader.h"

#include "import/cell_text.h"
#include "import/number_text.h"
#include "import/plan.h"
#include "import/vocabulary.h"

namespace retort::importing {
namespace {

constexpr std::size_t mostTextsKept = 12;
constexpr int noLabel = -1;

void weigh(MarkEvidence& evidence, const WrittenNumber& number, std::string_view text, int row) {
    if (std::isnan(number.withComma)) {
        ++evidence.points;
    } else if (std::isnan(number.withPoint)) {
        ++evidence.commas;
    } else if (number.withPoint != number.withComma) {
        ++(std::abs(number.withPoint) < std::abs(number.withComma) ? evidence.openPoints : evidence.openCommas);
        evidence.open.offer(text, row);
    } else if (std::abs(number.withPoint) >= 100) {
        ++(std::abs(number.withPoint) >= 1000 ? evidence.bareThousands : evidence.bareHundreds);
    }
}

void weigh(OrderEvidence& evidence, const WrittenDate& date, std::string_view text, int row) {
    for (const DateOrder order : dateOrders) {
        const double day = date.day[order];
        if (std::isnan(day)) {
            ++evidence.failures[order];
            continue;
        }
        const double step = day - std::exchange(evidence.lastDay[order], day);
        evidence.roughness[order] += std::isnan(step) ? 0 : step * step;
    }
    evidence.hasMeridiem |= date.hasMeridiem;
    if (!date.needsOrder) {
        return;
    }
    ++evidence.open;
    if (!evidence.isExampleTelling) {
        evidence.isExampleTelling = date.day[DateOrder::DayFirst] != date.day[DateOrder::MonthFirst];
        evidence.example = {std::string(text), row};
    }
}

} // namespace

MissingMarks::MissingMarks(const std::vector<std::string>& marks) {
    for (const std::string& mark : marks) {
        const WrittenNumber number = readNumber(stripped(mark));
        if (number.isNumber()) {
            numbers_.push_back(std::isnan(number.withPoint) ? number.withComma : number.withPoint);
        }
        texts_.push_back(folded(mark));
    }
    std::ranges::sort(numbers_);
    std::ranges::sort(texts_);
}

bool MissingMarks::has(std::string_view text) const {
    return !texts_.empty() && std::ranges::binary_search(texts_, folded(text));
}

FieldReader::FieldReader(Field& field, Conventions& conventions, long expectedRows)
    : field_(&field), conventions_(&conventions), expectedRows_(expectedRows) {
    field.values.clear();
    field.labels.clear();
    field.found = {};
}

void FieldReader::read(const Cell& cell, std::size_t index, int row) {
    Numbers& values = field_->values;
    if (values.empty()) {
        values.reserve(expectedRows_);
    }
    if (values.size() < index) {
        values.resize(index, notANumber);
    }
    switch (field_->kind) {
    case Kind::Number: values.push_back(numberOf(cell, row)); break;
    case Kind::Date: values.push_back(dateOf(cell, row)); break;
    case Kind::Clock: values.push_back(clockOf(cell, row)); break;
    case Kind::Text: values.push_back(codeOf(cell.text)); break;
    }
}

double FieldReader::numberOf(const Cell& cell, int row) {
    const WrittenNumber number = readNumber(cell.text);
    if (!number.isNumber()) {
        return setAsideUnread(cell.text, row);
    }
    Findings& found = field_->found;
    ++found.census.numbers;
    const double value = number.with(cell.isStored ? DecimalMark::Point : field_->mark);
    if (!cell.isStored) {
        weigh(found.marks, number, cell.text, row);
    }
    if (std::isnan(value)) {
        return setAsideMisfit(cell.text, row);
    }
    if (conventions_->missing.has(value)) {
        countSetAside(cell.text);
        return notANumber;
    }
    found.percents += number.isPercent ? 1 : 0;
    return value;
}

double FieldReader::dateOf(const Cell& cell, int row) {
    const std::optional<WrittenDate> date = readDate(cell.text);
    if (!date || conventions_->missing.has(cell.text)) {
        return setAsideUnread(cell.text, row);
    }
    Findings& found = field_->found;
    ++found.census.dates;
    found.orders.storedDates += cell.isStored ? 1 : 0;
    weigh(found.orders, *date, cell.text, row);
    const double moment = date->day[conventions_->order] + date->clock;
    if (std::isnan(moment)) {
        return setAsideMisfit(cell.text, row);
    }
    if (!date->offset) {
        return moment;
    }
    const double first = conventions_->offset.value_or(*date->offset);
    conventions_->offset = first;
    conventions_->offsetsDiffer |= first != *date->offset;
    return moment - *date->offset + first;
}

double FieldReader::clockOf(const Cell& cell, int row) {
    const std::optional<double> seconds = field_->hasBareClocks ? readBareClock(cell.text) : readClock(cell.text);
    if (!seconds || conventions_->missing.has(cell.text)) {
        return setAsideUnread(cell.text, row);
    }
    ++field_->found.census.clocks;
    return *seconds;
}

double FieldReader::codeOf(std::string_view text) {
    const auto known = codes_.find(text);
    const int code = known != codes_.end() ? known->second : addLabel(text);
    if (code == noLabel) {
        countSetAside(text);
        return notANumber;
    }
    ++labelCounts_[code];
    return code;
}

int FieldReader::addLabel(std::string_view text) {
    // Spellings that look alike share a label, which is found under its tidy form.
    std::string tidy = tidied(text);
    const int fresh = conventions_->missing.has(text) ? noLabel : sizeOf(field_->labels);
    const auto [entry, isNew] = codes_.try_emplace(tidy, fresh);
    const int code = entry->second;
    if (tidy != text) {
        codes_.emplace(text, code);
    }
    if (isNew && code != noLabel) {
        field_->labels.emplace_back(conventions_->unguardsTexts ? unguarded(tidy) : tidy);
        labelCounts_.push_back(0);
    }
    return code;
}

void FieldReader::countSetAside(std::string_view text) {
    SetAside& setAside = field_->found.setAside;
    ++setAside.count;
    if (const auto known = setAside.texts.find(text); known != setAside.texts.end()) {
        ++known->second;
    } else if (setAside.texts.size() < mostTextsKept) {
        setAside.texts.emplace(text, 1);
    }
}

double FieldReader::setAsideMisfit(std::string_view text, int row) {
    SetAside& setAside = field_->found.setAside;
    ++setAside.misfits;
    setAside.misfit.offer(text, row);
    countSetAside(text);
    return notANumber;
}

double FieldReader::setAsideUnread(std::string_view text, int row) {
    Findings& found = field_->found;
    SetAside& setAside = found.setAside;
    if (conventions_->missing.has(text)) {
        ++found.census.statuses;
    } else if (found.census.add(text, 1, !setAside.texts.contains(text)) != Content::Status) {
        ++setAside.strangers;
        setAside.stranger.offer(text, row);
    } else if (isBound(text)) {
        ++setAside.bounds;
        setAside.bound.offer(text, row);
    }
    countSetAside(text);
    return notANumber;
}

void FieldReader::finish() {
    for (int code = 0; code < sizeOf(labelCounts_); ++code) {
        field_->found.census.add(field_->labels[code], labelCounts_[code], true);
    }
}

} // namespace retort::importing
