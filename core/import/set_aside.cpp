#include "import/set_aside.h"

#include "import/field_reader.h"
#include "support/text.h"

#include <cmath>
#include <set>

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
    // The largest numbers of instruments, of single precision and of netCDF.
    const double size = std::abs(value);
    return std::ranges::find(customary, value) != customary.end() || size == 1e30 ||
           (size > 9.9e36 && size < 3.41e38) || (size >= 1e99 && std::isfinite(size));
}

/// Whether the value lies beyond all the others of a column, and too far from them to be one of them.
bool standsApart(double value, const Numbers& values) {
    Range others = emptyRange;
    long count = 0;
    for (const double other : values) {
        count += other == value ? 1 : 0;
        if (!std::isnan(other) && (std::abs(other) < std::abs(value) || !isCustomarySentinel(other)) &&
            other != value) {
            others = others.unitedWith({other, other});
        }
    }
    const double gap = value < 0 ? others.low - value : value - others.high;
    const bool isFar = gap > 0.2 * std::abs(value) && others.width() > 0 && gap > 3 * others.width();
    // A set point may well be -200, and the only large flow in a short table 999.
    if (value == -200) {
        return isFar || (others.low >= 0 && others.width() > 0);
    }
    const bool isChance = value > 0 && value < 1000 && (others.low > others.high || (count == 1 && values.size() < 20));
    return !isChance && (isFar || gap > 0.5 * std::abs(value));
}

/// The sentinels that a column shows by its extremes. One may hide behind another.
std::set<double> sentinelsOf(Numbers values) {
    std::set<double> found;
    for (std::size_t known = 1; std::exchange(known, found.size()) != found.size() && found.size() < mostTextsShown;) {
        const Range extent = extentOf(values);
        for (const double extreme : {std::min(extent.low, 0.0), std::max(extent.high, 0.0)}) {
            if (isCustomarySentinel(extreme) && standsApart(extreme, values)) {
                found.insert(extreme);
                std::ranges::replace(values, extreme, notANumber);
            }
        }
    }
    return found;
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

void setAsideSentinels(Fields& fields, int time, Job& job) {
    const MissingMarks readings(job.given.notMissing);
    std::map<double, std::set<int>> columnsBySentinel;
    for (int i = 0; i < sizeOf(fields); ++i) {
        const Range extent = fields[i].kind == Kind::Number && i != time ? extentOf(fields[i].values) : Range{0, 0};
        if (isCustomarySentinel(extent.low) || isCustomarySentinel(extent.high)) {
            for (const double sentinel : sentinelsOf(fields[i].values)) {
                columnsBySentinel[sentinel].insert(i);
            }
        }
    }
    std::erase_if(columnsBySentinel, [&readings](const auto& entry) { return readings.has(entry.first); });
    for (const auto& [sentinel, columns] : columnsBySentinel) {
        std::vector<std::string> names;
        long total = 0;
        for (int i = 0; i < sizeOf(fields); ++i) {
            // A negative one that a column has shown holds for the file, also where it lies among the readings.
            Numbers& values = fields[i].values;
            const bool applies = columns.contains(i) || (sentinel < 0 && fields[i].kind == Kind::Number && i != time);
            if (const long count = applies ? std::ranges::count(values, sentinel) : 0; count > 0) {
                std::ranges::replace(values, sentinel, notANumber);
                names.push_back(fields[i].name);
                total += count;
            }
        }
        job.result.cellsSetAside += total;
        job.warn("set aside " + counted(total, "cell") + " of " + someOf(names) + " with " + exactNumber(sentinel) +
                 ", which stands for no reading; confirm that with " + listSetting("missing", exactNumber(sentinel)) +
                 ", or keep them with " + listSetting("not_missing", exactNumber(sentinel)));
    }
}

} // namespace retort::importing
