#pragma once

#include "dynamics/simulation/held_system.h"
#include "dynamics/simulation/regrowth.h"

namespace retort {

/// Lowers the absolute tolerance of a state as the state falls far below its usual size, so that it keeps its digits.
///
/// To follow a decay takes steps in proportion to its decades. So a state is followed closely, and as far as doubles
/// go, only if it can matter again: if it can regrow, or an output such as its logarithm has no value at zero. Any
/// other is followed loosely, for 30 decades. None is followed through zero, or into the rounding of its rate.
class ToleranceFollower {
public:
    /// All arguments must outlive it. It does nothing if the options give the absolute tolerance.
    ToleranceFollower(const Model& model, const Setting& setting, const SimulationOptions& options, HeldSystem& system,
                      const Tolerances& usual);

    const Tolerances& tolerances() const { return current_; }

    /// Forgets the states' past.
    void reset();

    /// Sets the integrator's tolerances for a step from here. `rates` are given after a jump, and otherwise empty.
    void update(double time, std::span<const double> states, Integrator& integrator,
                std::span<const double> rates = {});

    /// Multiplies the relative tolerance by this, from the next update on.
    void setRelativeFactor(double factor) { relativeFactor_ = factor; }

    /// Whether the last update found that the integrator should count its time from here.
    bool wantsRestart() const { return wantsRestart_; }

    /// Takes up again the small states that have changed sign, as one may have that is next to a narrow feature.
    void resume();

    /// Goes back to the usual tolerances for a few steps, since a tiny state cannot pass a kink in its rate with
    /// relative accuracy. False if they hold already, or have been tried at this time.
    bool suspend(double time);

private:
    struct Watch {
        double threshold = 0; ///< Below this the state is small.
        double peak = 0;
        bool isSmall = false;
        bool isLost = false; ///< It changed sign while it was small, or its slope overflowed.
        double sign = 0;
        double share = 0; ///< Its tolerance over its size; zero unless it is followed.
        double floor = 0; ///< Of its tolerance.
        double sizeAtReview = 0;
        double sizeAtCheck = 0;
        double slack = 1; ///< Widens its tolerance while it holds up the run without going anywhere.
    };

    bool observe(std::span<const double> states, std::span<const double> rates);
    void review(double time, std::span<const double> states);
    std::vector<bool> findThoseThatMatter(const std::vector<SmallState>& small, double time,
                                          std::span<const double> states);
    bool isAnOutputUndefinedAtZero(const std::vector<SmallState>& small, double time, std::span<const double> states);
    std::vector<double> roundingErrors(double time, std::span<const double> states);
    void checkProgress(std::span<const double> states, const Integrator& integrator);
    bool hasFallen(int state, double value) const;

    const Model& model_;
    const Setting& setting_;
    const SimulationOptions& options_;
    HeldSystem& system_;
    const Tolerances& usual_;
    Tolerances current_;
    double relativeFactor_ = 1;
    double restartTime_ = 0;
    int firstVar_;
    std::vector<Watch> watches_;
    bool isAnyLowered_ = false;
    bool isReviewDue_ = false;
    bool wantsRestart_ = false;
    int stepsSinceReview_ = 0;
    int stepsToReview_ = 0;
    int stepsSinceCheck_ = 0;
    int suspendedSteps_ = 0;
    double suspendedAt_ = notANumber;
    std::vector<double> rates_;
    std::vector<double> slopes_;
    std::optional<SlopeBounds> bounds_;
    std::vector<SmallState> bounded_; ///< The states for which `mayBeAmplified_` holds.
    std::vector<bool> mayBeAmplified_;
    std::optional<Evaluator> outputs_;
};

} // namespace retort
