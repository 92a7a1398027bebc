#pragma once

#include "data/dataset.h"

#include <optional>

// Brings readings that were taken at some times to other times. Excluded rows are no readings.
namespace retort {

/// The rows that count and have a time, by rising time; those of one moment keep their order.
std::vector<int> rowsInTimeOrder(const Dataset& data, const Numbers& times);

/// How the value at a moment is found.
enum class Match {
    Previous, ///< The last reading at or before it.
    Nearest,
    Linear, ///< Between the readings on either side; for text, the previous one.
    Exact,
};

/// The column's values at `moments`. None is taken from further away than `reach`; without one, from further than
/// twice the usual spacing of the column's readings. Next to a bad reading there is none. `order` is that of
/// rowsInTimeOrder.
Column valuesAt(const Column& column, const Numbers& times, const std::vector<int>& order, const Numbers& moments,
                Match match, std::optional<double> reach);

enum class Average { Mean, Median };

/// The whole multiples of a step, from number `first` on. Each starts an interval.
struct TimeGrid {
    double step = 1;
    double first = 0;
    int count = 0;

    /// The multiple that starts the interval of `time`.
    static double multipleAt(double time, double step);

    Numbers moments() const;
};

/// The average of the readings in each interval; for text, the last one.
Column averagesOver(const Column& column, const Numbers& times, const std::vector<int>& order, const TimeGrid& grid,
                    Average average);

/// The median of the steps from one time to the next later one; 0 if there is none.
double usualSpacing(const Numbers& times, const std::vector<int>& order);

} // namespace retort
