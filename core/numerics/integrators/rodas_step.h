#pragma once

#include "numerics/linear/small_solver.h"
#include "numerics/linear/sparsity.h"

#include <array>

namespace retort::rodas {

// The coefficients of RODAS: Hairer and Wanner, Solving Ordinary Differential Equations II, section VI.4.
inline constexpr int stageCount = 6;
using Weights = std::array<double, stageCount>;
inline constexpr double gammaDiagonal = 0.25;
inline constexpr Weights stageTimes{0, 0.386, 0.21, 0.63, 1, 1};
inline constexpr Weights timeWeights{0.25, -0.1043, 0.1035, -0.0362, 0, 0};
inline constexpr std::array<Weights, stageCount> stateWeights{
    {{},
     {1.544},
     {0.9466785280815826, 0.2557011698983284},
     {3.314825187068521, 2.896124015972201, 0.9986419139977817},
     {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950},
     {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1}}};
inline constexpr std::array<Weights, stageCount> rateWeights{
    {{},
     {-5.6688},
     {-2.430093356833875, -0.2063599157091915},
     {-0.1073529058151375, -9.594562251023355, -20.47028614809616},
     {7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160},
     {8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054}}};
inline constexpr Weights quadraticWeights{10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823,
                                          1.025137723295662};
inline constexpr Weights cubicWeights{-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386,
                                      -6.594389125716872};

/// The arithmetic of one step, on doubles or on Lanes. `System` evaluates `rates` and `jacobian`, and tracks the lanes
/// whose attempt may still be accepted. Its `rates` and `rejectInaccurate` return whether any such lane is left.
template <class Value>
class Step {
public:
    using Values = std::vector<Value>;

    explicit Step(const Sparsity& sparsity)
        : states(sparsity.size()), absolute(states), trial(states), quadratic(states), cubic(states),
          sparsity_(sparsity), size_(sparsity.size()), entries_(sparsity.entryCount()), solver_(sparsity),
          rates_(states), timeDerivatives_(states), weights_(states), interpolated_(states), defect_(states) {
        stages_.fill(states);
    }

    /// Evaluates f, df/dx and df/dt at the start. The last is a forward difference over `timeIncrement`, whose
    /// reciprocal is `perIncrement`; both are zero for an autonomous system.
    template <class System>
    bool linearise(System& system, const Value& timeIncrement, const Value& perIncrement) {
        if (!system.rates(time, states, rates_)) {
            return false;
        }
        dependsOnTime_ = !isZeroThroughout(perIncrement);
        if (dependsOnTime_ && !system.rates(time + timeIncrement, states, timeDerivatives_)) {
            return false;
        }
        for (int i = 0; i < size_; ++i) {
            timeDerivatives_[i] = (timeDerivatives_[i] - rates_[i]) * perIncrement;
            weights_[i] = 1 / (absolute[i] + relative * magnitudeOf(states[i]));
        }
        system.jacobian(time, states, entries_);
        return true;
    }

    /// Attempts a step, and returns the mean square of its error in units of the tolerance.
    template <class System>
    Value attempt(System& system, const Value& length) {
        const Value perLength = 1 / length;
        solver_.clear();
        sparsity_.forEachEntry(
            [&](int entry, int row, int column) { solver_.at(row, column) = -1 * finiteOrZero(entries_[entry]); });
        for (int i = 0; i < size_; ++i) {
            solver_.at(i, i) = solver_.at(i, i) + (1 / gammaDiagonal) * perLength;
        }
        solver_.factor(weights_);
        stages_[0] = rates_;
        finishStage<0>(length, perLength);
        if (!takeStagesFrom<1>(system, length, perLength)) {
            return {};
        }
        for (int i = 0; i < size_; ++i) {
            trial[i] = trial[i] + lastStage()[i];
            quadratic[i] = weighted<stageCount - 1>(quadraticWeights, i);
            cubic[i] = weighted<stageCount - 1>(cubicWeights, i);
        }
        Value error = meanSquareOf(lastStage());
        for (const double fraction : {0.3, 0.7}) {
            if (system.rejectInaccurate(error)) {
                error = system.worseOf(error, errorWithin(system, length, perLength, fraction));
            }
        }
        return error;
    }

    /// The last stage is also the error estimate at the end of the step.
    const Values& lastStage() const { return stages_.back(); }

    // The inputs of a step
    Value time{};
    Value relative{};
    Values states;
    Values absolute;

    // Its results. At a fraction s of the step, the dense output is the chord plus s (1 - s) (quadratic + s cubic).
    Values trial;
    Values quadratic;
    Values cubic;

private:
    template <int Count>
    Value weighted(const Weights& weights, int i) const {
        if constexpr (Count == 1) {
            return weights[0] * stages_[0][i];
        } else {
            return weighted<Count - 1>(weights, i) + weights[Count - 1] * stages_[Count - 1][i];
        }
    }

    template <int Stage>
    void finishStage(const Value& length, const Value& perLength) {
        Values& stage = stages_[Stage];
        for (int i = 0; i < size_ && dependsOnTime_ && timeWeights[Stage] != 0; ++i) {
            stage[i] = stage[i] + timeWeights[Stage] * length * timeDerivatives_[i];
        }
        if constexpr (Stage > 0) {
            for (int i = 0; i < size_; ++i) {
                stage[i] = stage[i] + perLength * weighted<Stage>(rateWeights[Stage], i);
            }
        }
        solver_.solveInPlace(stage);
    }

    template <int Stage, class System>
    bool takeStagesFrom(System& system, const Value& length, const Value& perLength) {
        for (int i = 0; i < size_; ++i) {
            trial[i] = states[i] + weighted<Stage>(stateWeights[Stage], i);
        }
        if (!system.rates(time + stageTimes[Stage] * length, trial, stages_[Stage])) {
            return false;
        }
        finishStage<Stage>(length, perLength);
        if constexpr (Stage + 1 < stageCount) {
            return takeStagesFrom<Stage + 1>(system, length, perLength);
        }
        return true;
    }

    /// Estimates the error inside the step from the defect of the dense output. A stiff state can be accurate at both
    /// ends of a long step and wrong between them, where events and output times are located.
    template <class System>
    Value errorWithin(System& system, const Value& length, const Value& perLength, double fraction) {
        const double rest = 1 - fraction;
        for (int i = 0; i < size_; ++i) {
            interpolated_[i] =
                rest * states[i] + fraction * trial[i] + fraction * rest * (quadratic[i] + fraction * cubic[i]);
        }
        system.rates(time + fraction * length, interpolated_, defect_);
        for (int i = 0; i < size_; ++i) {
            defect_[i] = defect_[i] - (trial[i] - states[i] + (rest - fraction) * quadratic[i] +
                                       fraction * (2 - 3 * fraction) * cubic[i]) *
                                          perLength;
        }
        solver_.solveInPlace(defect_);
        return meanSquareOf(defect_);
    }

    Value meanSquareOf(const Values& error) const {
        Value sum{};
        for (int i = 0; i < size_; ++i) {
            const Value size = greaterOf(magnitudeOf(states[i]), magnitudeOf(trial[i]));
            const Value scaled = error[i] / (absolute[i] + relative * size);
            sum = sum + scaled * scaled;
        }
        return (1.0 / size_) * sum;
    }

    const Sparsity& sparsity_;
    int size_;
    bool dependsOnTime_ = false;
    Values entries_;
    SmallSolver<Value> solver_;
    std::array<Values, stageCount> stages_;
    Values rates_;
    Values timeDerivatives_; ///< df/dt.
    Values weights_;
    Values interpolated_;
    Values defect_;
};

} // namespace retort::rodas
