#include "import/cells/field_reader.h"

#include "import/cells/cell_text.h"
#include "import/cells/vocabulary.h"
#include "import/layout/table_structure.h"
#include "units/heading.h"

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
        ++(std::abs(number.withPoint) < std::abs(number.withComma) ? evidence.ambiguousPoints
                                                                   : evidence.ambiguousCommas);
        evidence.ambiguous.offer(text, row);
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
    ++evidence.ambiguous;
    if (!evidence.doesExampleDiffer) {
        evidence.doesExampleDiffer = date.day[DateOrder::DayFirst] != date.day[DateOrder::MonthFirst];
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
    WrittenNumber number = readNumber(cell.text);
    std::optional<UnitConversion> conversion;
    if (!number.isNumber()) {
        const std::optional<WrittenMeasure> measure = readMeasure(cell.text);
        conversion = measure ? conversionFrom(measure->unit, cell, row) : std::nullopt;
        if (!conversion) {
            return discardUnreadable(cell.text, row);
        }
        number = measure->number;
    }
    Findings& found = field_->found;
    ++found.counts.numbers;
    const double value = number.with(cell.isStored ? DecimalMark::Point : field_->mark);
    if (!cell.isStored) {
        weigh(found.marks, number, cell.text, row);
    }
    if (std::isnan(value)) {
        return discardOtherConvention(cell.text, row);
    }
    if (conventions_->missing.has(value)) {
        return discard(cell.text);
    }
    found.percents += number.isPercent ? 1 : 0;
    return conversion ? (*conversion)(value) : value;
}

/// The conversion from a cell's unit into the unit that the headings state, or else that of the first cell with one.
std::optional<UnitConversion> FieldReader::conversionFrom(std::string_view unit, const Cell& cell, int row) {
    Findings& found = field_->found;
    if (found.cellUnit.empty()) {
        const std::string_view stated = field_->unit.empty() ? splitHeading(field_->heading).unit : field_->unit;
        isUnitStated_ = isKnownUnit(stated);
        found.cellUnit = isUnitStated_ ? stated : unit;
    }
    found.measures += isUnitStated_ ? 0 : 1;
    auto known = conversions_.find(unit);
    if (known == conversions_.end()) {
        known = conversions_.emplace(unit, unitConversion(unit, found.cellUnit)).first;
    }
    if (field_->takesCellUnits && known->second && known->second->changesNumbers()) {
        found.otherUnit.offer(cell.text, row);
    }
    return field_->takesCellUnits ? known->second : std::nullopt;
}

double FieldReader::dateOf(const Cell& cell, int row) {
    const std::optional<WrittenDate> date = readDate(cell.text);
    if (!date || conventions_->missing.has(cell.text)) {
        return discardUnreadable(cell.text, row);
    }
    Findings& found = field_->found;
    ++found.counts.dates;
    found.orders.storedDates += cell.isStored ? 1 : 0;
    weigh(found.orders, *date, cell.text, row);
    const double moment = date->day[conventions_->order] + date->clock;
    if (std::isnan(moment)) {
        return discardOtherConvention(cell.text, row);
    }
    if (date->hasUnknownZone) {
        found.unknownZone.offer(cell.text, row);
    }
    const std::optional<double> offset = date->offset ? date->offset : conventions_->givenOffset;
    if (!offset) {
        return moment;
    }
    const double first = conventions_->offset.value_or(*offset);
    conventions_->offset = first;
    conventions_->offsetsDiffer |= first != *offset;
    hasOffsets_ = true;
    return moment - *offset + first;
}

double FieldReader::clockOf(const Cell& cell, int row) {
    const std::optional<WrittenClock> clock = readClock(cell.text, field_->clockForm);
    if (!clock || conventions_->missing.has(cell.text)) {
        return discardUnreadable(cell.text, row);
    }
    ++field_->found.counts.clocks;
    field_->found.isElapsed |= cell.isElapsed;
    if (clock->isShort) {
        shortClocks_.push_back(field_->values.size());
    }
    return clock->seconds;
}

/// Decides whether two-part times are minutes and seconds. They are if one has a fraction, as in 02:12.5, or if one
/// exceeds 24:00 among three-part times, as when a stopwatch goes from 59:50 to 1:00:05.
void FieldReader::settleShortClocks() {
    Numbers& values = field_->values;
    const bool areAllShort = std::ssize(shortClocks_) == field_->found.counts.clocks;
    const bool areMinutes = std::ranges::any_of(shortClocks_, [&](std::size_t index) {
        return std::fmod(values[index], 60) != 0 || (!areAllShort && values[index] > 24 * 3600);
    });
    for (const std::size_t index : shortClocks_) {
        values[index] /= areMinutes ? 60 : 1;
    }
    if (areMinutes || areAllShort) {
        field_->found.shortClocks = areMinutes ? ShortClocks::Minutes : ShortClocks::Ambiguous;
    }
}

double FieldReader::codeOf(std::string_view text) {
    const auto known = codes_.find(text);
    const int code = known != codes_.end() ? known->second : addLabel(text);
    if (code == noLabel) {
        return discard(text);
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

/// Counts a cell that becomes missing, and returns NaN as its value.
double FieldReader::discard(std::string_view text) {
    DiscardedCells& discarded = field_->found.discarded;
    ++discarded.count;
    if (const auto known = discarded.texts.find(text); known != discarded.texts.end()) {
        ++known->second;
    } else if (discarded.texts.size() < mostTextsKept) {
        discarded.texts.emplace(text, 1);
    }
    return notANumber;
}

double FieldReader::discardOtherConvention(std::string_view text, int row) {
    field_->found.discarded.otherConvention.offer(text, row);
    return discard(text);
}

double FieldReader::discardUnreadable(std::string_view text, int row) {
    Findings& found = field_->found;
    DiscardedCells& discarded = found.discarded;
    if (conventions_->missing.has(text)) {
        ++found.counts.statuses;
    } else if (found.counts.add(text, 1, !discarded.texts.contains(text)) != Content::Status) {
        discarded.unreadable.offer(text, row);
    } else if (isBound(text)) {
        discarded.bound.offer(text, row);
    }
    return discard(text);
}

void FieldReader::finish() {
    settleShortClocks();
    field_->utcOffset = hasOffsets_ ? conventions_->offset : std::nullopt;
    for (int code = 0; code < sizeOf(labelCounts_); ++code) {
        field_->found.counts.add(field_->labels[code], labelCounts_[code], true);
    }
}

} // namespace retort::importing
