#pragma once

#include "numerics/optimisation/slsqp.h"
#include "support/monitor.h"

namespace retort {

/// An inequality g <= 0 counts as satisfied while g is no larger than this.
inline constexpr double feasibilityTolerance = 1e-6;

/// How good a point is. A feasible point is better than any infeasible one.
struct Merit {
    double cost = infinity;
    double violation = infinity; ///< The largest g among the inequalities g <= 0.

    bool isFeasible() const { return violation <= feasibilityTolerance; }
    bool isBetterThan(const Merit& other) const { return improvesOn(other, 0); }

    /// Whether it is better than the other by more than this fraction of the cost or the violation.
    bool improvesOn(const Merit& other, double fraction) const;
};

/// A cost and inequalities that come from simulations: they are smooth only in pieces, exact to a tolerance, and may
/// contradict each other.
struct DescentProblem {
    RowEvaluator evaluate;
    std::vector<Range> bounds;
    double costScale = 1;
    int hardConstraints = 0; ///< The first inequalities are hard. The others share one heavily penalised slack.
    Vector allowances; ///< By how much each inequality may be violated and still count as satisfied. May be empty.
    int maxEvaluations = 60;
    double costTolerance = 1e-6; ///< Relative to `costScale`.
    /// Called right after each evaluation, so that the caller can keep what belongs to the best.
    std::function<void(const Merit&)> onEvaluation = [](const Merit&) {};
};

struct Descent {
    Merit best; ///< Infinite if the problem is not defined at the start.
    Merit last; ///< The merit of the point from which to continue.
    bool hasConverged = false;
};

/// A trust region around repeated runs of SLSQP, which has none of its own. After a run without progress, the next one
/// restarts from the best point, in a smaller box.
class TrustRegion {
public:
    enum class Next { Continue, Restart, Stop };

    /// A run makes progress if it reduces the cost by `fraction` of it.
    TrustRegion(double radius, double fraction) : radius_(radius), minRadius_(radius / 100), minReduction_(fraction) {}

    /// How far each unknown may move in the next run.
    double radius() const { return radius_; }
    Next after(const Descent& descent);

private:
    double radius_;
    double minRadius_;
    double minReduction_;
    Merit best_;
    bool hadStalled_ = false;
};

/// Runs SLSQP on the elastic problem, and leaves `point` where another run should start. That may be slightly
/// infeasible.
Descent descendFrom(const DescentProblem& problem, Vector& point, const Monitor& monitor);

} // namespace retort
