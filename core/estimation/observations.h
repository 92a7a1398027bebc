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
    std::vector<double> times;             ///< Of the rows, strictly rising. A row may have no observation.
    std::vector<Observation> observations; ///< By row; a sensor has at most one in each.
    std::vector<double> spacings;          ///< The usual time between the readings of each sensor.

    double duration() const { return times.back() - times.front(); }

    /// The times and the values of one sensor.
    std::pair<std::vector<double>, std::vector<double>> readingsOf(int sensor) const;

    ObservationLog firstRows(int count) const;

    /// Orders the observations, takes the mean of those of one sensor in one row, and finds the spacings.
    void finish(int sensorCount);
};

/// The standard deviation of a sensor's noise, from how far each reading lies off the cubic through its neighbours, and
/// how coarsely they are rounded. NaN if there are too few.
double scatterOf(const ObservationLog& log, int sensor);

/// The diagonals of the three covariances.
struct NoiseLevels {
    Vector process;     ///< Spectral densities.
    Vector measurement; ///< Variances of one reading; without readings, densities.
    Vector initial;
};

} // namespace retort
