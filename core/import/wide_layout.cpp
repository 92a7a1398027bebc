#include "import/wide_layout.h"

#include "import/cell_text.h"
#include "import/common_times.h"
#include "import/quality.h"
#include "import/set_aside.h"
#include "import/times.h"
#include "import/vocabulary.h"
#include "support/text.h"

#include <set>

namespace retort::importing {
namespace {

/// The letters and digits of a heading without its last word, if that only tells a role: "ti101" for "TI101.Quality".
std::string stemOf(std::string_view heading) {
    std::string stem = folded(heading);
    std::erase_if(stem, [](char byte) { return !isLetter(byte) && !isDigit(byte); });
    const std::vector<std::string> words = wordsOf(heading);
    for (auto word = words.rbegin(); word != words.rend() && stem.ends_with(*word); ++word) {
        if (*word != "pv" && !hints(*word, Role::Quality) && !hints(*word, Role::Value) && !hints(*word, Role::Time)) {
            break;
        }
        stem.resize(stem.size() - word->size());
    }
    return stem;
}

using FieldsByStem = std::map<std::string, int>;

/// The field that the qualities at `index` are about: the one that their name points to, or else the one before them.
int ownerOf(const Fields& fields, int index, const FieldsByStem& numbers, bool mayBeNeighbour) {
    const std::string stem = stemOf(fields[index].heading);
    if (stem.empty()) {
        return mayBeNeighbour && index > 0 && fields[index - 1].kind == Kind::Number ? index - 1 : -1;
    }
    const auto named = numbers.find(stem);
    return named == numbers.end() ? -1 : named->second;
}

std::vector<bool> applyOwnQualities(Fields& fields, QualityFilter& filter, Job& job) {
    std::vector<int> candidates;
    std::vector<std::string> unapplied;
    FieldsByStem numbers;
    int numberCount = 0;
    for (int i = 0; i < sizeOf(fields); ++i) {
        const Field& field = fields[i];
        const bool isNamed = hints(field.heading, Role::Quality);
        if ((isNamed || field.heading.empty()) && field.name != job.given.timeColumn && !field.isKindFixed &&
            holdsQualities(field, job.given)) {
            candidates.push_back(i);
        } else if (field.kind == Kind::Number && !isNamed) {
            numbers.emplace(stemOf(field.heading), i);
            ++numberCount;
        } else if (isNamed && !stemOf(field.heading).empty() && numbers.contains(stemOf(field.heading))) {
            unapplied.push_back(field.name);
        }
    }
    // A lone "Quality" beside many readings may grade the product, and without times it is no historian's.
    const bool mayBeNeighbour = (candidates.size() > 1 || numberCount == 1) && findTime(fields, false, job) >= 0;
    std::vector<bool> isSpent(fields.size());
    for (const int index : candidates) {
        if (const int owner = ownerOf(fields, index, numbers, mayBeNeighbour); owner >= 0) {
            filter.apply(fields[index], {&fields[owner]});
            isSpent[index] = true;
        } else if (findTime(fields, false, job) >= 0) {
            unapplied.push_back(fields[index].name);
        }
    }
    if (!unapplied.empty()) {
        job.warn(someOf(unapplied) +
                 " may hold qualities, but no reading was set aside for them; list the good ones in "
                 "good_quality, or name a quality_column that holds for whole rows");
    }
    return isSpent;
}

void applyQualities(Fields& fields, Job& job) {
    if (job.given.qualityColumn == noColumn) {
        return;
    }
    QualityFilter filter(job);
    std::vector<bool> isSpent(fields.size());
    if (job.given.qualityColumn) {
        const int qualities = fieldNamed(fields, "quality_column", *job.given.qualityColumn, job);
        const int time = findTime(fields, false, job);
        std::vector<Field*> readings;
        for (int i = 0; i < sizeOf(fields); ++i) {
            if (i != qualities && i != time && fields[i].kind == Kind::Number) {
                readings.push_back(&fields[i]);
            }
        }
        if (readings.empty() || qualities == time) {
            job.fail(0, "there are no readings to which the quality_column could apply");
        }
        filter.apply(fields[qualities], readings);
        isSpent[qualities] = true;
    } else {
        isSpent = applyOwnQualities(fields, filter, job);
    }
    filter.report();
    std::erase_if(fields, [&](const Field& field) { return isSpent[&field - fields.data()]; });
}

/// Whether the fields are pairs of times and readings. The headings must agree, since "Sampled, x, Analysed, y" has
/// the same shape.
bool hasTimesForEachTag(const Fields& fields) {
    if (fields.size() < 4 || fields.size() % 2 != 0) {
        return false;
    }
    const auto lettersOf = [](const Field& field) { return wordsOf(field.heading); };
    for (std::size_t i = 0; i < fields.size(); i += 2) {
        const Field& times = fields[i];
        // A tag without any reading has no dates to show either.
        const bool isEmpty = times.kind == Kind::Number && times.found.census.numbers == 0 && i > 0;
        const bool isNamedAlike = times.heading.empty() || lettersOf(times) == lettersOf(fields[i == 0 ? 2 : 0]) ||
                                  (i == 0 && fields[2].heading.empty()) ||
                                  stemOf(times.heading) == stemOf(fields[i + 1].heading);
        if ((times.kind != Kind::Date && !isEmpty) || fields[i + 1].kind == Kind::Date || !isNamedAlike) {
            return false;
        }
    }
    return true;
}

Fields mergePairs(Fields fields, Job& job) {
    Field time{.name = states(fields.front().name, Role::Time) ? fields.front().name : "Time", .kind = Kind::Date};
    std::vector<Series> series;
    for (std::size_t i = 0; i < fields.size(); i += 2) {
        series.push_back({std::move(fields[i + 1]), std::move(fields[i].values)});
    }
    job.note("Each of the " + counted(sizeOf(series), "tag") +
             " has times of its own; the table has a row for every time of any of them.");
    return ontoCommonTimes(std::move(time), std::move(series), job);
}

} // namespace

int arrangeWide(Body& body, Job& job) {
    Fields& fields = body.fields;
    job.result.used.layout = Layout::Wide;
    applyQualities(fields, job);
    reportSetAside(fields, job);
    if (!job.given.timeColumn && hasTimesForEachTag(fields)) {
        fields = mergePairs(std::move(fields), job);
        return 0;
    }
    const int time = findTime(fields, false, job);
    reportTime(fields, time, job);
    if (time >= 0) {
        checkTimes(fields[time], body.rowNumbers, job);
    }
    if (const long dates = std::ranges::count(fields, Kind::Date, &Field::kind); dates > 1 && !job.given.timeColumn) {
        job.warn("there are " + counted(dates, "column") +
                 " of dates, and the readings of each row were given the time in " + inQuotes(fields[time].name) +
                 "; to choose another, set time_column");
    }
    return time;
}

} // namespace retort::importing
