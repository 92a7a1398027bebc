#pragma once

#include "numerics/continuation/lobatto.h"
#include "transition/closed_plant.h"

namespace retort {

/// Tolerances of integration, in the plant's scales.
inline constexpr double searchTolerance = 1e-7;
inline constexpr double reportTolerance = 1e-10;

/// For each limit a leg has its excess at the end, at the highest hump on the way, and at the start.
inline constexpr int rowsPerLimit = 3;

struct LegWish {
    std::span<const LocalLaw> nudged; ///< With them, the leg gets slopes.
    double longestStep = infinity;
    /// Sees the start, and the middle and end of each step. If it returns false the leg ends with that step.
    std::function<bool(const Moment&)> watch;
};

/// A stretch of time under one law.
struct Leg {
    Vector end;
    double cost = 0;
    Vector excesses; ///< All limits' ends, then their humps, then their starts.
    /// Of the end states, the cost and the excesses; along the start states, the law's parameters and the duration.
    Matrix slopes;
    Matrix curvature; ///< Gauss and Newton's quadratic form of the cost, in the start states and the parameters.
    double duration = 0;
    std::string fault; ///< Why it ended early.

    double worstExcess() const { return excesses.size() == 0 ? -infinity : excesses.maxCoeff<Eigen::PropagateNaN>(); }
};

/// Integrates legs, on one thread.
class LegRunner {
public:
    LegRunner(const Transition& transition, const Plant& plant, double tolerance);
    LegRunner(const LegRunner&) = delete;
    LegRunner& operator=(const LegRunner&) = delete;
    ~LegRunner() = default;

    Leg run(const LocalLaw& law, const Vector& states, double duration, const LegWish& wish = {});

private:
    void begin(const Vector& states);
    std::string takeStep(double stopTime);
    void addCost(double length);
    void noteHump(int limit);
    void finish();
    Eigen::RowVectorXd gradientAt(int moment, int quantity) const;
    void setExcess(int row, double excess, const AlongStep<double>& shares);

    const Transition& transition_;
    int size_;
    ClosedPlant system_;
    std::unique_ptr<Integrator> integrator_;
    Leg leg_;
    bool hasSlopes_ = false;
    AlongStep<Moment> moments_;
    AlongStep<Matrix> rateSlopes_;
    AlongStep<Matrix> sensitivities_;
    std::vector<bool> wasRising_; ///< One a limit.
};

} // namespace retort
