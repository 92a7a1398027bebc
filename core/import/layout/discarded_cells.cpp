#include "import/layout/discarded_cells.h"

#include "data/sentinels.h"
#include "import/cells/field_reader.h"
#include "support/text.h"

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
    state.result.cellsSetAside += total;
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
        state.result.cellsSetAside += total;
        state.warn("sentinel", "discarded " + counted(total, "cell") + " of " + someOf(names) + " with " +
                                   exactNumber(sentinel) + ", which stands for no reading; if it does, set " +
                                   listSetting("missing", exactNumber(sentinel)) + ", and otherwise " +
                                   listSetting("not_missing", exactNumber(sentinel)));
    }
}

} // namespace retort::importing
