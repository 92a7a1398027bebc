#pragma once

#include "data/table.h"
#include "support/basics.h"

namespace retort {

/// A reading more than this many scaled median absolute deviations from the median is an outlier (Hampel's rule).
inline constexpr double outlierDistance = 3;

/// A statistic for which there are too few readings is NaN.
struct Statistics {
    int count = 0;
    int missing = 0;
    double mean = notANumber;
    double sd = notANumber; ///< With the divisor n - 1.
    double median = notANumber;
    double mad = notANumber; ///< The median absolute deviation, times 1.4826 to estimate a normal sd.
    double minimum = notANumber;
    double lowerQuartile = notANumber;
    double upperQuartile = notANumber;
    double maximum = notANumber;
    double outliers = notANumber; ///< How many outliers there are; NaN where mad is zero.
};

/// A NaN among the values counts as a missing reading.
Statistics statisticsOf(Numbers values);

/// Interpolates between order statistics, as spreadsheets do. Reorders `values`, which must have no NaN.
double quantileOf(Numbers& values, double share);

struct Histogram {
    double start = 0;
    double width = 1;
    Numbers counts;
};

/// The bins have a round width near that of the Freedman-Diaconis rule, 2 IQR / n^(1/3). NaN is ignored.
Histogram histogramOf(Numbers values);

} // namespace retort
