#pragma once

#include "dynamics/steady/steady_system.h"
#include "model/graph/interval_contractor.h"

namespace retort {

/// Decides whether all rates can be zero at once, within the rounding of a position and of their own arithmetic. This
/// needs no scale, as a test of the rates' size would.
class SteadyCriterion {
public:
    explicit SteadyCriterion(SteadySystem& system);

    /// Whether the system's current position is a steady state.
    bool isMet();

private:
    std::vector<Interval> boxAround(double uncertainty) const;
    bool isSmallBesideTerms(const Vector& rates, const Vector& position, double share);
    bool oneMoveCancels(const Vector& rates, const Vector& rounding);

    SteadySystem& system_;
    IntervalEvaluator enclosure_;
    IntervalContractor narrowing_;
    SparseMatrix jacobian_;
};

} // namespace retort
