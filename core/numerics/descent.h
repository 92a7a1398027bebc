#pragma once

#include "numerics/slsqp.h"
#include "support/monitor.h"

namespace retort {

/// A row that is no larger than this counts as kept.
inline constexpr double keptExcess = 1e-6;

/// How good a point is. One that keeps the limits beats any that does not.
struct Merit {
    double cost = infinity;
    double excess = infinity; ///< The largest of the rows that must not be positive.

    bool keepsLimits() const { return excess <= keptExcess; }
    bool beats(const Merit& other) const;

    /// Whether it beats the other by more than this share of cost or excess.
    bool gainsOn(const Merit& other, double share) const;
};

/// A cost and inequalities that come from simulations: they are smooth only in pieces, exact to a tolerance, and may
/// contradict each other.
struct DescentProblem {
    RowEvaluator evaluate;
    std::vector<Range> bounds;
    double costScale = 1;
    int firmRows = 0; ///< The first inequalities never give way. The others all do by one amount, at a high price.
    int mostEvaluations = 60;
    double costTolerance = 1e-6; ///< As a share of the scale.
    /// Called right after each evaluation that beats all before it.
    std::function<void(const Merit&)> onBetter;
};

/// Moves `point` to the best that SLSQP visits. The merit is infinite if the problem is not defined at the start.
Merit descendFrom(const DescentProblem& problem, Vector& point, const Monitor& monitor);

} // namespace retort
