#pragma once

#include "numerics/continuation/lobatto.h"
#include "transition/controlled_plant.h"

namespace retort {

/// Tolerances of integration, in the plant's scales.
inline constexpr double searchTolerance = 1e-7;
inline constexpr double reportTolerance = 1e-10;

/// For each limit, a segment reports the excess at its end, at its highest interior peak, and at its start.
inline constexpr int rowsPerLimit = 3;

struct SegmentOptions {
    std::span<const LocalLaw> perturbed; ///< With these, the segment gets a Jacobian.
    double longestStep = infinity;
    /// Is called at the start, and at the middle and end of each step. False ends the segment with that step.
    std::function<bool(const PlantSample&)> watch;
};

/// The result of running the plant under one law for some time.
struct ControlSegment {
    Vector end;
    double cost = 0;
    Vector excesses; ///< For all limits at the end, then at the peaks, then at the start.
    /// Rows: the end states, the cost and the excesses. Columns: the start states, the law's parameters and the
    /// duration.
    Matrix jacobian;
    Matrix curvature; ///< The Gauss-Newton quadratic form of the cost, in the start states and the parameters.
    double duration = 0;
    std::string stopReason; ///< Why it ended early; empty if it did not.

    double worstExcess() const { return excesses.size() == 0 ? -infinity : excesses.maxCoeff<Eigen::PropagateNaN>(); }
};

/// Integrates segments with their forward sensitivities, on one thread.
class SegmentRunner {
public:
    SegmentRunner(const Transition& transition, const Plant& plant, double tolerance);
    SegmentRunner(const SegmentRunner&) = delete;
    SegmentRunner& operator=(const SegmentRunner&) = delete;
    ~SegmentRunner() = default;

    ControlSegment run(const LocalLaw& law, const Vector& states, double duration, const SegmentOptions& options = {});

private:
    void begin(const Vector& states);
    std::string takeStep(double stopTime);
    void addCost(double length);
    void notePeak(int limit);
    void finish();
    Eigen::RowVectorXd gradientAt(int sample, int quantity) const;
    void setExcess(int row, double excess, const AlongStep<double>& shares);

    const Transition& transition_;
    int size_;
    ControlledPlant system_;
    std::unique_ptr<Integrator> integrator_;
    ControlSegment segment_;
    bool hasJacobian_ = false;
    AlongStep<PlantSample> samples_;
    AlongStep<Matrix> rateJacobian_;
    AlongStep<Matrix> sensitivities_;
    std::vector<bool> wasRising_; ///< One per limit.
};

} // namespace retort
