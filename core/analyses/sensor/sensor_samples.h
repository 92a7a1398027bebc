#pragma once

#include "analyses/sensor/sensor_trial.h"
#include "sensor/regression.h"

namespace retort {

/// The samples that a soft sensor is made from and judged by. Only `parts.back()` rests on the test rows.
struct SensorSamples {
    SoftSensor sensor; ///< With its inputs, scaling and baseline, but no network yet.
    ProcessHistory history;
    Matrix values;
    std::vector<SamplePart> parts; ///< Training, validation and test.
    std::vector<int> outliers;
    Texts candidates; ///< The inputs before `keep` chose among them.
    std::vector<RankedInput> ranking;

    /// A part as the network sees it.
    Examples scaled(int part) const;
};

/// Notes in `result` what it chose and what it left out. Throws InputError.
SensorSamples sensorSamplesOf(const Request& request, Result& result);

} // namespace retort
