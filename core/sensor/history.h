#pragma once

#include "data/dataset.h"
#include "sensor/soft_sensor.h"

namespace retort {

/// The rows of process data in time order, with the target where it was measured. An index, and so a lag, counts rows
/// in that order.
class ProcessHistory {
public:
    explicit ProcessHistory(std::shared_ptr<const Dataset> data);

    const Dataset& data() const { return *data_; }
    int size() const { return sizeOf(rows_); }
    const std::vector<int>& rows() const { return rows_; }

    /// The sampling interval; 0 without times.
    double spacing() const { return spacing_; }
    int gapCount() const { return gapsBefore_.empty() ? 0 : gapsBefore_.back(); }

    /// The measured target at each index, or NaN.
    const Vector& targets() const { return targets_; }

    void takeTargets(const Column& own);

    /// Assigns each laboratory sample to the last row at or before its time, unless it falls into a gap. Samples of one
    /// row are averaged. Returns the number of samples without a row.
    int joinTargets(const Numbers& times, const Numbers& values);

    /// The last target that is at least `delay` rows old.
    Vector lastTargets(int delay) const;

    /// A matrix with a column for each input. It has NaN where a reading is missing, excluded, or beyond a gap in time.
    Matrix valuesOf(const std::vector<SensorInput>& inputs, const std::string& target) const;

private:
    Vector lagged(const Column& column, int lag) const;

    std::shared_ptr<const Dataset> data_;
    std::vector<int> rows_;
    std::vector<int> gapsBefore_; ///< For each index, the number of gaps before it.
    double spacing_ = 0;
    Vector targets_;
};

} // namespace retort
