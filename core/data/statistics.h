#pragma once

#include "data/table.h"
#include "support/basics.h"

namespace retort {

/// A reading further than this many mad from the median counts as an outlier (Hampel's rule).
inline constexpr double outlierDistance = 3;

/// What cannot be computed from so few readings is NaN.
struct Statistics {
    int count = 0;
    int missing = 0;
    double mean = notANumber;
    double sd = notANumber; ///< With the divisor n - 1.
    double median = notANumber;
    double mad = notANumber; ///< 1.4826 times the median distance from the median.
    double least = notANumber;
    double lowerQuartile = notANumber;
    double upperQuartile = notANumber;
    double greatest = notANumber;
    double outliers = notANumber; ///< Their number; NaN where mad is zero.
};

/// NaN among the values is missing.
Statistics statisticsOf(Numbers values);

/// Interpolates between order statistics, as spreadsheets do. Reorders `values`, which must have no NaN.
double quantileOf(Numbers& values, double share);

struct Histogram {
    double start = 0;
    double width = 1;
    Numbers counts;
};

/// Bins of a round width near that of Freedman and Diaconis. NaN is passed over.
Histogram histogramOf(Numbers values);

} // namespace retort
