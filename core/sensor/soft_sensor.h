#pragma once

#include "sensor/network.h"
#include "sensor/regression.h"
#include "support/basics.h"

#include <map>
#include <optional>
#include <string>

namespace retort {

/// A column, delayed by `lag` rows. The target's own column stands for its last value that is at least that old.
struct SensorInput {
    std::string column;
    int lag = 0;

    /// "T" or "T[k-4]".
    std::string name() const { return lag == 0 ? column : column + "[k-" + std::to_string(lag) + "]"; }
};

/// The default of SoftSensor::fade. Outside its training range, the shape of a network is not supported by data.
inline constexpr double usualFade = 0.25;

/// All that a trained sensor needs to work on new data.
struct SoftSensor {
    std::string target;
    std::string unit;
    std::vector<SensorInput> inputs;
    int labDelay = 1;   ///< The delay of the persistence baseline, in rows.
    double spacing = 0; ///< The training data's sampling interval, in seconds if its unit is known; 0 without times.
    /// The training ranges of the inputs, which are scaled to [-1, 1], and then of the target, scaled to [0, 1].
    Vector lows;
    Vector highs;
    Network network;
    Vector linear; ///< The baseline's coefficients, in the data's own units.
    /// Once an input exceeds its range by this fraction of it, the linear baseline alone predicts. Until then the
    /// network's weight falls linearly. Without a value, the network extrapolates.
    std::optional<double> fade;

    /// The known units of the columns from which the inputs are taken or derived.
    std::map<std::string, std::string> units;

    int inputCount() const { return sizeOf(inputs); }
    Range targetRange() const { return {lows[inputCount()], highs[inputCount()]}; }

    Matrix scaled(const Matrix& values) const {
        const auto low = lows.head(inputCount());
        const Vector factors = 2 / (highs.head(inputCount()) - low).array();
        return ((values.rowwise() - low.transpose()) * factors.asDiagonal()).array() - 1;
    }

    /// Predicts the target. `values` has a row for each sample, in the data's own units.
    Vector operator()(const Matrix& values) const {
        const Matrix reduced = scaled(values);
        Vector predicted = targetRange().low + targetRange().width() * network(reduced).array();
        if (fade) {
            const Vector beyond = (reduced.cwiseAbs().rowwise().maxCoeff().array() - 1) / (2 * *fade);
            predicted += beyond.cwiseMax(0).cwiseMin(1).cwiseProduct(linearValuesOf(linear, values) - predicted);
        }
        return predicted;
    }

    bool isOutside(int input, double value) const { return value < lows[input] || value > highs[input]; }
};

/// The sensor in the model language: a parameter for each input, and algebraic variables up to the prediction.
std::string modelTextOf(const SoftSensor& sensor);

/// A function in C99 that needs only <math.h>.
std::string cTextOf(const SoftSensor& sensor);

} // namespace retort
