#pragma once

#include "dynamics/simulation/error_amplification.h"
#include "dynamics/simulation/switched_system.h"

namespace retort {

/// Lowers the absolute tolerance of a state that falls far below its usual size, so that it keeps its relative
/// accuracy.
///
/// Resolving a decay takes steps in proportion to its decades. So a state is tracked tightly, almost to underflow, only
/// if it is significant: it can grow again, or an output such as its logarithm is undefined at zero. Any other is
/// tracked loosely, for 30 decades. Tracking ends at a change of sign, and at the rounding error of the rate.
class AdaptiveTolerances {
public:
    /// All arguments must outlive it. It does nothing if the options give the absolute tolerance.
    AdaptiveTolerances(const Model& model, const Setting& setting, const SimulationOptions& options,
                       SwitchedSystem& system, const Tolerances& usual);

    const Tolerances& tolerances() const { return current_; }

    /// Forgets the states' past.
    void reset();

    /// Sets the integrator's tolerances for the next step. `rates` are given after a jump, and are empty otherwise.
    void update(double time, std::span<const double> states, Integrator& integrator,
                std::span<const double> rates = {});

    /// Sets a factor for the relative tolerance, from the next update on.
    void setRelativeFactor(double factor) { relativeFactor_ = factor; }

    /// Whether the integrator must be restarted, because its elapsed time cannot resolve the steps that are due.
    bool needsRestart() const { return needsRestart_; }

    /// Resumes the tracking of small states that have changed sign, which may happen next to a narrow feature.
    void resume();

    /// Returns to the usual tolerances for a few steps, since a tiny state cannot pass a kink in its rate with relative
    /// accuracy. Returns false if they are in force already, or have been tried at this time.
    bool suspend(double time);

private:
    struct Tracking {
        double threshold = 0; ///< Below this the state is small.
        double peak = 0;
        bool isSmall = false;
        bool isDropped = false; ///< It changed sign while it was small, or its Jacobian entry overflowed.
        double sign = 0;
        double relativeTolerance = 0; ///< The ratio of its tolerance to its magnitude; zero unless it is tracked.
        double floor = 0;             ///< The lower bound of its tolerance.
        double sizeAtReview = 0;
        double sizeAtCheck = 0;
        double slack = 1; ///< Widens its tolerance while it limits the step size without changing.
    };

    bool observe(std::span<const double> states, std::span<const double> rates);
    void review(double time, std::span<const double> states);
    std::vector<bool> findSignificant(const std::vector<SmallState>& small, double time,
                                      std::span<const double> states);
    bool isAnOutputUndefinedAtZero(const std::vector<SmallState>& small, double time, std::span<const double> states);
    std::vector<double> roundingErrors(double time, std::span<const double> states);
    void checkProgress(std::span<const double> states, const Integrator& integrator);
    bool hasDecayed(int state, double value) const;

    const Model& model_;
    const Setting& setting_;
    const SimulationOptions& options_;
    SwitchedSystem& system_;
    const Tolerances& usual_;
    Tolerances current_;
    double relativeFactor_ = 1;
    double restartTime_ = 0;
    int firstVar_;
    std::vector<Tracking> tracking_;
    bool isAnyLowered_ = false;
    bool isReviewDue_ = false;
    bool needsRestart_ = false;
    int stepsSinceReview_ = 0;
    int stepsToReview_ = 0;
    int stepsSinceCheck_ = 0;
    int suspendedSteps_ = 0;
    double suspendedAt_ = notANumber;
    std::vector<double> rates_;
    std::vector<double> jacobian_;
    std::optional<JacobianEnclosure> enclosure_;
    std::vector<SmallState> enclosed_; ///< The states for which `mayBeAmplified_` holds.
    std::vector<bool> mayBeAmplified_;
    std::optional<Evaluator> outputs_;
};

} // namespace retort
