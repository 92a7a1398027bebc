#include "import/layout/discarded_cells.h"

#include "import/cells/field_reader.h"
#include "support/text.h"

#include <array>
#include <cmath>
#include <set>

namespace retort::importing {
namespace {

constexpr std::size_t mostSentinels = 5;

bool isCustomarySentinel(double value) {
    constexpr std::array customary{-99.0,   -99.9,    -99.99,   -200.0,    -999.0,   -999.25,  -999.9, -999.99, -9999.0,
                                   -9999.9, -9999.99, -99999.0, -999999.0, -32767.0, -32768.0, 999.0,  999.9,   999.99,
                                   9999.0,  9999.9,   9999.99,  99999.0,   999999.0, 32767.0,  65535.0};
    // Besides these, 1e30 and 1e99 are the overflow values of instruments, and 1e37 to 3.4e38 those of netCDF and of
    // single precision.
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
    // Two sentinels need more evidence: a set point may well be -200, and the only large flow in a short table 999.
    if (value == -200) {
        return isFar || (others.low >= 0 && others.high > 0);
    }
    const bool isChance = value > 0 && value < 1000 && (others.low > others.high || (count == 1 && values.size() < 20));
    return !isChance && (isFar || gap > 0.5 * std::abs(value));
}

std::optional<double> outermostSentinel(const Numbers& values) {
    const Range extent = extentOf(values);
    for (const double extreme : {std::min(extent.low, 0.0), std::max(extent.high, 0.0)}) {
        if (isCustomarySentinel(extreme) && standsApart(extreme, values)) {
            return extreme;
        }
    }
    return std::nullopt;
}

/// The numbers that stand for "no reading" in a column: customary ones, such as -999, that lie far beyond its readings.
std::set<double> sentinelsOf(const Numbers& column) {
    std::set<double> found;
    std::optional<double> sentinel = outermostSentinel(column);
    // Removing the outermost sentinel may reveal another, as -9999 hides -999.
    for (Numbers rest = sentinel ? column : Numbers(); sentinel && found.size() < mostSentinels;
         sentinel = outermostSentinel(rest)) {
        found.insert(*sentinel);
        std::ranges::replace(rest, *sentinel, notANumber);
    }
    return found;
}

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

void warnOf(const Fields& fields, Example DiscardedCells::*sort, const Message& reason, ImportState& state) {
    std::vector<std::string> names;
    long total = 0;
    std::string cited;
    for (const Field& field : fields) {
        if (const Example& example = field.found.discarded.*sort; example.count > 0) {
            cited = names.empty() ? example.cited() : cited;
            names.push_back(field.name);
            total += example.count;
        }
    }
    if (total > 0) {
        state.warn(reason.kind, "discarded " + counted(total, "cell") + " of " + someOf(names) +
                                    (total > 1 ? ", such as " : ", ") + cited + ": " + reason.text);
    }
}

void warnOfNumbersInTexts(const Fields& fields, ImportState& state) {
    std::vector<std::string> names;
    for (const Field& field : fields) {
        const CellCounts& counts = field.found.counts;
        if (field.kind == Kind::Text && !field.isKindFixed && counts.numbers > 0 && counts.words > 0 &&
            (10 * counts.numbers > counts.words || counts.distinctWords <= 4)) {
            names.push_back(field.name);
        }
    }
    if (!names.empty()) {
        state.warn("numbers-among-texts", "there are numbers among the texts of " + someOf(names) +
                                              "; to read those and discard the texts, set " +
                                              listSetting("number_columns", names.front()));
    }
}

} // namespace

void reportDiscarded(const Fields& fields, ImportState& state) {
    std::map<std::string, long> texts;
    long total = 0;
    long columns = 0;
    for (const Field& field : fields) {
        const DiscardedCells& discarded = field.found.discarded;
        total += discarded.count;
        columns += discarded.count > 0 ? 1 : 0;
        for (const auto& [text, count] : discarded.texts) {
            texts[text] += count;
        }
    }
    state.result.discardedCells += total;
    if (total > 0) {
        state.note(counted(total, "cell") + " in " + counted(columns, "column") + " held no reading and " +
                   (total == 1 ? "is" : "are") + " missing: " + commonestTexts(texts, total) + ".");
    }
    warnOf(fields, &DiscardedCells::otherConvention,
           {"other-convention",
            "the decimal mark or the order of day and month is not the column's; check decimal and dates"},
           state);
    warnOf(fields, &DiscardedCells::bound,
           {"detection-limit", "a limit is not a reading, and the statistics of the rest are biased without it"},
           state);
    warnOf(fields, &DiscardedCells::unreadable,
           {"unreadable-cell", "this is neither a value of the column's kind nor a known status; list it in missing, "
                               "or keep the column whole with text_columns"},
           state);
    warnOfNumbersInTexts(fields, state);
}

void discardSentinels(Fields& fields, int time, ImportState& state) {
    const MissingMarks readings(state.given.notMissing);
    std::map<double, std::set<int>> columnsBySentinel;
    for (int i = 0; i < sizeOf(fields); ++i) {
        for (const double sentinel :
             i != time && fields[i].kind == Kind::Number ? sentinelsOf(fields[i].values) : std::set<double>()) {
            columnsBySentinel[sentinel].insert(i);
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
        state.result.discardedCells += total;
        state.warn("sentinel", "discarded " + counted(total, "cell") + " of " + someOf(names) + " with " +
                                   exactNumber(sentinel) + ", which stands for no reading; if it does, set " +
                                   listSetting("missing", exactNumber(sentinel)) + ", and otherwise " +
                                   listSetting("not_missing", exactNumber(sentinel)));
    }
}

} // namespace retort::importing
