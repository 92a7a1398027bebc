#include "import/layout/set_aside.h"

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

void warnOf(const Fields& fields, Example SetAside::*kind, const std::string& reason, Job& job) {
    std::vector<std::string> names;
    long total = 0;
    std::string cited;
    for (const Field& field : fields) {
        if (const Example& example = field.found.setAside.*kind; example.count > 0) {
            cited = names.empty() ? example.cited() : cited;
            names.push_back(field.name);
            total += example.count;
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
    warnOf(fields, &SetAside::misfit,
           "written with another decimal mark or order of day and month than was used; check decimal and dates", job);
    warnOf(fields, &SetAside::bound, "a limit is not a reading, and the statistics of the rest are biased without it",
           job);
    warnOf(fields, &SetAside::stranger,
           "neither a value of the column's kind nor a known status; list it in missing, or keep the column whole with "
           "text_columns",
           job);
    warnOfNumbersInTexts(fields, job);
}

void setAsideSentinels(Fields& fields, int time, Job& job) {
    const MissingMarks readings(job.given.notMissing);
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
        job.result.cellsSetAside += total;
        job.warn("set aside " + counted(total, "cell") + " of " + someOf(names) + " with " + exactNumber(sentinel) +
                 ", which stands for no reading; if it does, set " + listSetting("missing", exactNumber(sentinel)) +
                 ", and otherwise " + listSetting("not_missing", exactNumber(sentinel)));
    }
}

} // namespace retort::importing
