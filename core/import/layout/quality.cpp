#include "import/layout/quality.h"

#include "import/cells/cell_text.h"
#include "import/cells/vocabulary.h"
#include "support/text.h"

#include <cmath>

namespace retort::importing {
namespace {

constexpr std::size_t mostQualitiesNamed = 20;

/// OPC's classic qualities: the two high bits of a byte are set for a good one.
bool isGoodCode(double code) {
    return code >= 192 && code < 224 && code == std::floor(code);
}

bool isCode(double code) {
    return code >= 0 && code < 224 && (code < 96 || code >= 192) && code == std::floor(code);
}

bool isListed(const std::string& label, const std::vector<std::string>& list) {
    const std::optional<double> code = parseNumber(label);
    return std::ranges::any_of(list, [&](const std::string& entry) {
        return folded(entry) == folded(label) || (code && code == parseNumber(entry));
    });
}

/// Whether the name speaks of quality or validity. A mere "status" or "flag" may be that of a pump.
bool isCalledQuality(const Field& field) {
    const std::string name = folded(field.name + " " + field.description);
    return name.find("qual") != std::string::npos || name.find("valid") != std::string::npos;
}

/// Whether a quality is good; nothing if that is unknown. Numeric codes are judged only if an OPC code such as 192
/// occurs, since 0 is bad on one system and good on another.
std::optional<bool> verdictOn(const std::string& label, const Field& qualities, bool hasGoodCodes) {
    const std::optional<double> code = parseNumber(label);
    if (folded(qualities.name).find("questionable") != std::string::npos && (code || flagOf(label))) {
        return code ? *code == 0 : !*flagOf(label);
    }
    if (flagOf(label) && isCalledQuality(qualities)) {
        return flagOf(label);
    }
    if (code) {
        return hasGoodCodes ? std::optional(isGoodCode(*code)) : std::nullopt;
    }
    return isGoodQuality(label);
}

void remember(std::vector<std::string>& list, const std::string& label) {
    if (list.size() < mostQualitiesNamed && std::ranges::find(list, label) == list.end()) {
        list.push_back(label);
    }
}

} // namespace

bool holdsMachineStates(const Field& field, const ImportChoices& given) {
    const auto isGiven = [&given](const std::string& label) { return isListed(label, given.goodQuality); };
    return !isCalledQuality(field) && areMachineStates(field.labels) && std::ranges::none_of(field.labels, isGiven);
}

bool holdsQualities(const Field& field, const ImportChoices& given) {
    if (field.kind == Kind::Number) {
        const auto fits = [](double value) { return std::isnan(value) || isCode(value); };
        const auto occurs = [&field](const std::string& entry) {
            return std::ranges::find(field.values, parseNumber(entry).value_or(notANumber)) != field.values.end();
        };
        // A measured quality near 200 would not be one and the same whole number in most rows.
        const long good = std::ranges::count(field.values, 192.0);
        return (good > 0 && 2 * good > std::ranges::count_if(field.values, isGoodCode) &&
                std::ranges::all_of(field.values, fits)) ||
               std::ranges::any_of(given.goodQuality, occurs);
    }
    if (field.kind != Kind::Text || field.labels.size() > 100 || holdsMachineStates(field, given)) {
        return false;
    }
    long balance = 0;
    for (int code = 0; code < sizeOf(field.labels); ++code) {
        const std::string& label = field.labels[code];
        const bool isKnown = isListed(label, given.goodQuality) || verdictOn(label, field, false).has_value();
        balance += (isKnown ? 1 : -1) * std::ranges::count(field.values, code);
    }
    return balance > 0;
}

std::vector<bool> QualityFilter::verdictsOn(const Field& qualities) {
    const std::vector<std::string>& given = state_->given.goodQuality;
    const bool hasGoodCodes = std::ranges::any_of(
        qualities.labels, [](const std::string& label) { return isGoodCode(parseNumber(label).value_or(0)); });
    std::vector<std::optional<bool>> known;
    for (const std::string& label : qualities.labels) {
        known.push_back(given.empty() ? verdictOn(label, qualities, hasGoodCodes) : isListed(label, given));
    }
    // An unknown word is taken for bad if a known good one occurs too. Otherwise it may be this system's word for good.
    const bool hasGood = std::ranges::find(known, std::optional(true)) != known.end();
    std::vector<bool> verdicts;
    for (int code = 0; code < sizeOf(known); ++code) {
        verdicts.push_back(known[code].value_or(!hasGood));
        if (!known[code]) {
            remember(hasGood ? unknownDropped_ : unknownKept_, qualities.labels[code]);
        }
        if (!verdicts.back()) {
            remember(badQualities_, qualities.labels[code]);
        }
    }
    return verdicts;
}

void QualityFilter::apply(Field qualities, const std::vector<Field*>& readings) {
    // Among numeric codes, a word such as "Bad" has already become missing.
    const bool isMissingBad = qualities.found.discarded.count > 0;
    makeLabels(qualities);
    columns_.push_back(qualities.name);
    const std::vector<bool> isGood = verdictsOn(qualities);
    for (const auto& [text, count] : qualities.found.discarded.texts) {
        remember(badQualities_, text);
    }
    for (Field* field : readings) {
        for (std::size_t row = 0; row < field->values.size(); ++row) {
            const double code = qualities.values[row];
            if ((std::isnan(code) ? isMissingBad : !isGood[static_cast<int>(code)]) &&
                !std::isnan(field->values[row])) {
                field->values[row] = notANumber;
                ++discarded_;
            }
        }
    }
}

void QualityFilter::report() const {
    if (columns_.empty()) {
        return;
    }
    state_->result.discardedCells += discarded_;
    state_->note("The quality is taken from " + someOf(columns_) + "; " +
                 (discarded_ == 0 ? "no reading was discarded because of it."
                                  : counted(discarded_, "reading") + (discarded_ == 1 ? " is" : " are") +
                                        " missing because of the quality " + someOf(badQualities_) + "."));
    if (!unknownDropped_.empty()) {
        state_->warn("unknown-quality", "readings of the unknown quality " + someOf(unknownDropped_) +
                                            " were discarded; to keep them, list every good quality in good_quality");
    }
    if (!unknownKept_.empty()) {
        state_->warn("unknown-quality", "readings of the unknown quality " + someOf(unknownKept_) +
                                            " were kept; say which qualities are good, as in " +
                                            listSetting("good_quality", unknownKept_.front()));
    }
}

} // namespace retort::importing
