#include "data/time_series.h"

#include "data/statistics.h"
#include "support/rounding.h"

#include <cmath>
#include <numeric>

namespace retort {
namespace {

/// Times that differ by rounding alone, as 0.1 + 0.2 and 0.3 do, count as equal.
constexpr double relativeTimeTolerance = 1e-14;

std::vector<int> rowsWithReadings(const Column& column, std::vector<int> order) {
    std::erase_if(order, [&column](int row) { return column.isMissing(row); });
    return order;
}

/// A linear interpolation: the value of row `from`, moved by `share` towards that of row `to`. -1 means no row.
struct Interpolation {
    int from = -1;
    int to = -1;
    double share = 0;
};

Interpolation interpolationAt(double moment, const Numbers& times, const std::vector<int>& readings, Match match,
                              double maxDistance) {
    const double slack = relativeTimeTolerance * std::abs(moment);
    const auto next = std::ranges::upper_bound(readings, moment + slack, {}, [&times](int row) { return times[row]; });
    const int before = next == readings.begin() ? -1 : *std::prev(next);
    const int after = next == readings.end() ? -1 : *next;
    const double back = before < 0 ? notANumber : moment - times[before];
    const double ahead = after < 0 ? notANumber : times[after] - moment;
    const bool reachesBack = back <= maxDistance + slack;
    const bool reachesAhead = ahead <= maxDistance + slack;
    if (back <= slack || (match == Match::Previous && reachesBack)) {
        return {before};
    }
    if (match == Match::Nearest && (reachesBack || reachesAhead)) {
        return {reachesBack && !(ahead < back) ? before : after};
    }
    return match == Match::Linear && reachesBack && reachesAhead ? Interpolation{before, after, back / (back + ahead)}
                                                                 : Interpolation{};
}

} // namespace

std::vector<int> rowsInTimeOrder(const Dataset& data, const Numbers& times) {
    std::vector<int> order;
    for (int row = 0; row < data.rowCount(); ++row) {
        if (!data.isExcluded[row] && !std::isnan(times[row])) {
            order.push_back(row);
        }
    }
    const auto timeOf = [&times](int row) { return times[row]; };
    if (!std::ranges::is_sorted(order, {}, timeOf)) {
        std::ranges::stable_sort(order, {}, timeOf);
    }
    return order;
}

double usualSpacing(const Numbers& times, const std::vector<int>& order) {
    Numbers steps;
    for (int i = 1; i < sizeOf(order); ++i) {
        if (times[order[i]] > times[order[i - 1]]) {
            steps.push_back(times[order[i]] - times[order[i - 1]]);
        }
    }
    return steps.empty() ? 0 : quantileOf(steps, 0.5);
}

Column valuesAt(const Column& column, const Numbers& times, const std::vector<int>& order, const Numbers& moments,
                Match match, std::optional<double> maxDistance) {
    const std::vector<int> readings = rowsWithReadings(column, order);
    const double furthest = maxDistance ? *maxDistance : 2 * usualSpacing(times, readings);
    // In a column that is mostly full, a gap is a bad reading, which nothing may bridge. In a sparse one it is only a
    // time at which something else was measured.
    const std::vector<int>& candidates = 3 * readings.size() >= 2 * order.size() ? order : readings;
    const Numbers* values = column.numbers();
    Numbers numbers(values == nullptr ? 0 : moments.size(), notANumber);
    Texts texts(values == nullptr ? moments.size() : 0);
    for (int i = 0; i < sizeOf(moments); ++i) {
        const Interpolation interpolation =
            std::isnan(moments[i]) ? Interpolation{} : interpolationAt(moments[i], times, candidates, match, furthest);
        if (interpolation.from >= 0 && values == nullptr) {
            texts[i] = column.text(interpolation.from);
        } else if (interpolation.from >= 0) {
            numbers[i] =
                std::lerp((*values)[interpolation.from],
                          (*values)[interpolation.to < 0 ? interpolation.from : interpolation.to], interpolation.share);
        }
    }
    return values == nullptr ? column.with(std::move(texts)) : column.with(std::move(numbers));
}

double TimeGrid::multipleAt(double time, double step) {
    const double multiple = time / step;
    return std::floor(multiple + relativeTimeTolerance * std::abs(multiple));
}

Numbers TimeGrid::moments() const {
    Numbers starts(count);
    for (int i = 0; i < count; ++i) {
        const double start = (first + i) * step;
        // Rounding makes 3 times 0.1 read as 0.3.
        starts[i] = step == std::floor(step) ? start : roundedTo(start, 15);
    }
    return starts;
}

Column averagesOver(const Column& column, const Numbers& times, const std::vector<int>& order, const TimeGrid& grid,
                    Average average) {
    const std::vector<int> readings = rowsWithReadings(column, order);
    const auto intervalOf = [&](int row) {
        return static_cast<int>(TimeGrid::multipleAt(times[row], grid.step) - grid.first);
    };
    const Numbers* values = column.numbers();
    if (values == nullptr) {
        Texts texts(grid.count);
        for (const int row : readings) {
            texts[intervalOf(row)] = column.text(row);
        }
        return column.with(std::move(texts));
    }
    Numbers averages(grid.count, notANumber);
    Numbers inside;
    for (auto row = readings.begin(); row != readings.end(); inside.clear()) {
        const int interval = intervalOf(*row);
        for (; row != readings.end() && intervalOf(*row) == interval; ++row) {
            inside.push_back((*values)[*row]);
        }
        averages[interval] =
            average == Average::Median
                ? quantileOf(inside, 0.5)
                : static_cast<double>(std::accumulate(inside.begin(), inside.end(), 0.0L) / sizeOf(inside));
    }
    return column.with(std::move(averages));
}

} // namespace retort
