#include "import/set_aside.h"

#include "support/text.h"

#include <cmath>

namespace retort::importing {
namespace {

constexpr int mostTextsShown = 5;

std::string commonestTexts(const std::map<std::string, long>& texts, long total) {
    std::vector<std::pair<std::string, long>> sorted(texts.begin(), texts.end());
    std::ranges::stable_sort(sorted, std::greater(), &std::pair<std::string, long>::second);
    sorted.resize(std::min(sizeOf(sorted), mostTextsShown));
    std::vector<std::string> parts;
    for (const auto& [text, count] : sorted) {
        parts.push_back(inQuotes(text) + " (" + std::to_string(count) + ")");
        total -= count;
    }
    if (total > 0) {
        parts.push_back(counted(total, "other"));
    }
    return listed(parts);
}

void warnOf(const Fields& fields, long SetAside::*count, Example SetAside::*example, const std::string& reason,
            Job& job) {
    std::vector<std::string> names;
    long total = 0;
    std::string cited;
    for (const Field& field : fields) {
        const SetAside& setAside = field.found.setAside;
        if (setAside.*count > 0) {
            cited = names.empty() ? (setAside.*example).cited() : cited;
            names.push_back(field.name);
            total += setAside.*count;
        }
    }
    if (total > 0) {
        job.warn("set aside " + counted(total, "cell") + " of " + someOf(names) + (total > 1 ? ", such as " : ", ") +
                 cited + ": " + reason);
    }
}

void warnOfNumbersInTexts(const Fields& fields, Job& job) {
    std::vector<std::string> names;
    for (const Field& field : fields) {
        const Census& census = field.found.census;
        if (field.kind == Kind::Text && !field.isKindFixed && census.numbers > 0 && census.words > 0 &&
            (10 * census.numbers > census.words || census.distinctWords <= 4)) {
            names.push_back(field.name);
        }
    }
    if (!names.empty()) {
        job.warn("there are numbers among the texts of " + someOf(names) +
                 "; to read those and set the texts aside, set " + listSetting("number_columns", names.front()));
    }
}

bool isCustomarySentinel(double value) {
    constexpr std::array customary{-99.0,   -99.9,    -99.99,   -200.0,    -999.0,   -999.25,  -999.9, -999.99, -9999.0,
                                   -9999.9, -9999.99, -99999.0, -999999.0, -32767.0, -32768.0, 999.0,  999.9,   999.99,
                                   9999.0,  9999.9,   9999.99,  99999.0,   999999.0, 32767.0,  65535.0};
    return std::ranges::find(customary, value) != customary.end() || (std::isfinite(value) && std::abs(value) >= 1e30);
}

/// The lowest or highest value, if it is a customary sentinel and no other comes within half of it.
std::optional<double> sentinelOf(const Numbers& values) {
    double low = infinity;
    double high = -infinity;
    for (const double value : values) {
        low = value < low ? value : low;
        high = value > high ? value : high;
    }
    for (const double extreme : {std::min(low, 0.0), std::max(high, 0.0)}) {
        const auto isNear = [extreme](double value) { return value != extreme && value / extreme > 0.5; };
        if (isCustomarySentinel(extreme) && std::ranges::none_of(values, isNear)) {
            return extreme;
        }
    }
    return std::nullopt;
}

} // namespace

void reportSetAside(const Fields& fields, Job& job) {
    std::map<std::string, long> texts;
    long total = 0;
    long columns = 0;
    for (const Field& field : fields) {
        const SetAside& setAside = field.found.setAside;
        total += setAside.count;
        columns += setAside.count > 0 ? 1 : 0;
        for (const auto& [text, count] : setAside.texts) {
            texts[text] += count;
        }
    }
    job.result.cellsSetAside += total;
    if (total > 0) {
        job.note(counted(total, "cell") + " in " + counted(columns, "column") + " held no reading and " +
                 (total == 1 ? "is" : "are") + " missing: " + commonestTexts(texts, total) + ".");
    }
    warnOf(fields, &SetAside::misfits, &SetAside::misfit,
           "written with another decimal mark or order of day and month than was used; check decimal and dates", job);
    warnOf(fields, &SetAside::bounds, &SetAside::bound,
           "a limit is not a reading, and the statistics of the rest are biased without it", job);
    warnOf(fields, &SetAside::strangers, &SetAside::stranger,
           "neither a value of the column's kind nor a known status; list it in missing, or keep the column whole with "
           "text_columns",
           job);
    warnOfNumbersInTexts(fields, job);
}

void warnOfSentinels(const Fields& fields, Job& job) {
    std::map<double, std::vector<std::string>> suspects;
    for (const Field& field : fields) {
        if (const std::optional<double> value = field.kind == Kind::Number ? sentinelOf(field.values) : std::nullopt) {
            suspects[*value].push_back(field.name);
        }
    }
    int shown = 0;
    for (const auto& [value, names] : suspects) {
        if (++shown <= mostTextsShown) {
            job.warn(exactNumber(value) + " stands far from the other values of " + someOf(names) +
                     "; if it means that there was no reading, set " + listSetting("missing", exactNumber(value)));
        }
    }
}

} // namespace retort::importing
