#pragma once

#include "sensor/network.h"
#include "sensor/regression.h"
#include "support/basics.h"

#include <map>
#include <optional>
#include <string>

namespace retort {

/// A column so many rows ago. The target's own column stands for its last value that is at least so old.
struct SensorInput {
    std::string column;
    int lag = 0;

    /// "T" or "T[k-4]".
    std::string name() const { return lag == 0 ? column : column + "[k-" + std::to_string(lag) + "]"; }
};

/// A quarter of the training range. Beyond the range a network levels off or swerves, and no sample has said which way.
inline constexpr double usualFade = 0.25;

/// All that a trained sensor needs to work on new data.
struct SoftSensor {
    std::string target;
    std::string unit;
    std::vector<SensorInput> inputs;
    int labDelay = 1; ///< Of the persistence that it is compared with.
    double spacing =
        0; ///< Between the rows that it was trained on, in seconds if their unit is known; 0 without times.
    /// The training range of each input, which is scaled to [-1, 1]; then that of the target, which is scaled to [0,
    /// 1].
    Vector lows;
    Vector highs;
    Network network;
    Vector linear; ///< The baseline's coefficients, in the data's own units.
    /// Once an input is this share of its range beyond it, the baseline alone predicts. Up to there the network's
    /// weight falls in a straight line. Without it, the network extrapolates.
    std::optional<double> fade;

    /// Of the columns that the inputs are, or are derived from, where the training data gave one.
    std::map<std::string, std::string> units;

    int inputCount() const { return sizeOf(inputs); }
    Range targetRange() const { return {lows[inputCount()], highs[inputCount()]}; }

    Matrix scaled(const Matrix& values) const {
        const auto low = lows.head(inputCount());
        const Vector factors = 2 / (highs.head(inputCount()) - low).array();
        return ((values.rowwise() - low.transpose()) * factors.asDiagonal()).array() - 1;
    }

    /// One row a sample, in the data's own units.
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

/// Lines of the model language: a parameter for each input, and lets that end in the prediction.
std::string modelTextOf(const SoftSensor& sensor);

/// A function in C99 that needs only <math.h>.
std::string cTextOf(const SoftSensor& sensor);

} // namespace retort
