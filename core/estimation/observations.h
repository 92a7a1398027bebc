#pragma once

#include "numerics/linear/matrix.h"

namespace retort {

struct Observation {
    int row = 0;
    int sensor = 0;
    double value = 0;
    double knownAt = 0; ///< A laboratory value is known later than its sample was taken.
};

struct ObservationLog {
    std::vector<double> times;             ///< The time of each row, strictly rising. A row may be empty.
    std::vector<Observation> observations; ///< Sorted by row. A sensor has at most one in each.
    std::vector<double> spacings;          ///< The median sampling interval of each sensor.

    double duration() const { return times.back() - times.front(); }

    std::pair<std::vector<double>, std::vector<double>> readingsOf(int sensor) const;

    ObservationLog firstRows(int count) const;

    /// Sorts the observations, averages those of one sensor in one row, and finds the sampling intervals.
    void finish(int sensorCount);
};

/// Estimates the standard deviation of a sensor's noise from each reading's distance to the cubic through its four
/// neighbours, or from the quantisation if that is larger. NaN if there are too few readings.
double noiseDeviationOf(const ObservationLog& log, int sensor);

/// The diagonals of the three covariances.
struct NoiseLevels {
    Vector process;     ///< Spectral densities, Q.
    Vector measurement; ///< Variances of one reading, R. Without readings they are spectral densities.
    Vector initial;
};

} // namespace retort
