#include "import/layout/common_times.h"

#include "data/dates.h"
#include "support/text.h"

#include <cmath>

namespace retort::importing {
namespace {

/// Returns how many readings it dropped for want of a time.
long sortByTime(Series& series) {
    Numbers& values = series.readings.values;
    std::vector<int> order;
    long dropped = 0;
    for (int i = 0; i < sizeOf(values); ++i) {
        if (!std::isnan(series.times[i])) {
            order.push_back(i);
        } else if (!std::isnan(values[i])) {
            ++dropped;
        }
    }
    const auto timeAt = [&series](int i) { return series.times[i]; };
    if (!std::ranges::is_sorted(order, {}, timeAt)) {
        std::ranges::stable_sort(order, {}, timeAt);
    }
    for (Numbers* numbers : {&values, &series.times}) {
        Numbers sorted(order.size());
        std::ranges::transform(order, sorted.begin(), [numbers](int i) { return (*numbers)[i]; });
        *numbers = std::move(sorted);
    }
    return dropped;
}

/// Holds each time as often as any one series does. Halving keeps the work low for many tags.
Numbers unionOf(std::span<const Series> series, const Job& job) {
    job.monitor.throwIfCancelled();
    if (series.size() <= 1) {
        return series.empty() ? Numbers() : series.front().times;
    }
    const std::size_t half = series.size() / 2;
    Numbers both;
    std::ranges::set_union(unionOf(series.first(half), job), unionOf(series.subspan(half), job),
                           std::back_inserter(both));
    return both;
}

Numbers spreadOver(const Numbers& times, const Series& series) {
    Numbers values(times.size(), notANumber);
    std::size_t row = 0;
    for (std::size_t i = 0; i < series.times.size(); ++i) {
        while (times[row] < series.times[i]) {
            ++row;
        }
        values[row++] = series.readings.values[i];
    }
    return values;
}

void warnOfRepeats(const Field& time, const std::vector<Series>& all, Job& job) {
    long repeats = 0;
    std::string first;
    for (const Series& series : all) {
        for (std::size_t i = 1; i < series.times.size(); ++i) {
            if (series.times[i] == series.times[i - 1] && ++repeats == 1) {
                first = inQuotes(series.readings.name) + " at " +
                        (time.kind == Kind::Date ? dateText : exactNumber)(series.times[i]);
            }
        }
    }
    if (repeats > 0) {
        job.warn("the same tag and time recur for " + counted(repeats, "reading") + ", first for " + first +
                 ", as when clocks go back in autumn; each was kept in a row of its own with that time");
    }
}

} // namespace

Fields ontoCommonTimes(Field time, std::vector<Series> series, Job& job) {
    long timeless = 0;
    for (Series& one : series) {
        job.monitor.throwIfCancelled();
        timeless += sortByTime(one);
    }
    if (timeless > 0) {
        job.result.cellsSetAside += timeless;
        job.warn("set aside " + counted(timeless, "reading") + " without a time");
    }
    time.values = unionOf(series, job);
    if (time.values.empty()) {
        job.fail(0, "no reading has both a tag and a time; check time_column, or set " + setting("layout", "wide"));
    }
    job.checkSize(std::ssize(time.values), std::ssize(series) + 1, 0);
    warnOfRepeats(time, series, job);
    Fields fields;
    fields.push_back(std::move(time));
    for (Series& one : series) {
        job.monitor.throwIfCancelled();
        one.readings.values = spreadOver(fields.front().values, one);
        one.times = Numbers();
        fields.push_back(std::move(one.readings));
    }
    makeNamesUnique(fields);
    return fields;
}

} // namespace retort::importing
