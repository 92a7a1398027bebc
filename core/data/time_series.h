#pragma once

#include "data/dataset.h"

#include <optional>

// Interpolation and averaging of readings onto other times. Excluded rows are ignored.
namespace retort {

/// The rows that have a time and are not excluded, by ascending time. Rows with equal times keep their order.
std::vector<int> rowsInTimeOrder(const Dataset& data, const Numbers& times);

/// How the value at a moment is found.
enum class Match {
    Previous, ///< The last reading at or before it.
    Nearest,
    Linear, ///< Between the readings on either side; for text, the previous one.
    Exact,
};

/// The column's values at `moments`. No reading is used that is more than `maxDistance` away, which by default is twice
/// the median spacing of the column's readings. A bad reading is not bridged. `order` comes from rowsInTimeOrder.
Column valuesAt(const Column& column, const Numbers& times, const std::vector<int>& order, const Numbers& moments,
                Match match, std::optional<double> maxDistance);

enum class Average { Mean, Median };

/// The times (first + i) * step for i from 0 to count - 1. Each starts an interval.
struct TimeGrid {
    double step = 1;
    double first = 0;
    int count = 0;

    /// The number of the interval that holds `time`: floor(time / step), allowing for rounding.
    static double multipleAt(double time, double step);

    Numbers moments() const;
};

/// The average of the readings in each interval; for text, the last one.
Column averagesOver(const Column& column, const Numbers& times, const std::vector<int>& order, const TimeGrid& grid,
                    Average average);

/// The median of the positive steps between successive times; 0 if there is none.
double usualSpacing(const Numbers& times, const std::vector<int>& order);

} // namespace retort
