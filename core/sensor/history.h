#pragma once

#include "data/dataset.h"
#include "sensor/soft_sensor.h"

namespace retort {

/// The rows of process data in the order of time, with the target where it was measured. Lags count places in that
/// order.
class ProcessHistory {
public:
    explicit ProcessHistory(std::shared_ptr<const Dataset> data);

    const Dataset& data() const { return *data_; }
    int size() const { return sizeOf(rows_); }
    const std::vector<int>& rows() const { return rows_; }

    /// The usual step in time; 0 without times.
    double spacing() const { return spacing_; }
    int gapCount() const { return stretches_.empty() ? 0 : stretches_.back(); }

    /// NaN where there is none.
    const Vector& targets() const { return targets_; }

    void takeTargets(const Column& own);

    /// Gives each laboratory sample to the last row at or before its time, unless it falls into a gap.
    /// Samples of one row are averaged. Returns how many found no row.
    int joinTargets(const Numbers& times, const Numbers& values);

    /// The last target that is at least `delay` rows old.
    Vector lastTargets(int delay) const;

    /// One column an input. NaN where a reading is missing or excluded, or lies beyond a gap in time.
    Matrix valuesOf(const std::vector<SensorInput>& inputs, const std::string& target) const;

private:
    Vector lagged(const Column& column, int lag) const;

    std::shared_ptr<const Dataset> data_;
    std::vector<int> rows_;
    std::vector<int> stretches_; ///< For each place, the number of gaps before it.
    double spacing_ = 0;
    Vector targets_;
};

struct Accuracy {
    int count = 0;
    double rmse = notANumber;
    double r2 = notANumber;          ///< About the mean of these very samples.
    double meanPercent = notANumber; ///< Of the size of the measured value, where that is not zero.
};

/// Over the places in which both have a value.
Accuracy accuracyOf(const Vector& predicted, const Vector& measured, const std::vector<int>& places);

} // namespace retort
