#pragma once

#include "numerics/optimisation/slsqp.h"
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
    int firmRows = 0;  ///< The first inequalities never give way. The others all do by one amount, at a high price.
    Vector allowances; ///< By how much each inequality may be exceeded and still count as kept. May be empty.
    int mostEvaluations = 60;
    double costTolerance = 1e-6; ///< As a share of the scale.
    /// Called right after each evaluation, so that the caller can keep what belongs to the best.
    std::function<void(const Merit&)> onVisit = [](const Merit&) {};
};

struct Descent {
    Merit best; ///< Infinite if the problem is not defined at the start.
    Merit last; ///< Of the point from which to go on.
    bool hasSettled = false;
};

/// Decides how a search goes on after each round. SLSQP knows nothing of how far its model holds, so where its steps
/// have led nowhere, the next round starts from the best point again, in a smaller box.
class Rounds {
public:
    enum class Next { GoOn, GoBack, Stop };

    /// A round must gain `share` of the cost to count.
    Rounds(double radius, double share) : radius_(radius), leastRadius_(radius / 100), share_(share) {}

    /// How far each unknown may move in the next round.
    double radius() const { return radius_; }
    Next after(const Descent& descent);

private:
    double radius_;
    double leastRadius_;
    double share_;
    Merit best_;
    bool wasIdle_ = false;
};

/// Runs SLSQP, and leaves `point` where another round should start: that may be a little beyond the limits.
Descent descendFrom(const DescentProblem& problem, Vector& point, const Monitor& monitor);

} // namespace retort
