#pragma once

#include "numerics/integrators/branch_signs.h"

namespace retort {

/// Follows one solution of a system's algebraic equations while the other states move. Its Newton steps cross neither
/// a pole nor a turning point, beyond which another solution would attract them.
///
/// A value whose solution ends at zero, as q does in q^2 = h, rests there for as long as the other states are beyond
/// the end by no more than their errors.
class RootTracker {
public:
    /// The states from `first` on are the algebraic ones. `bounds` only tell to which side a value leaves zero.
    RootTracker(OdeSystem& system, int first, Tolerances tolerances, std::span<const Range> bounds);

    /// Later solutions are those that continue from here, which may be a guess.
    void settleAt(double time, std::span<const double> states);

    /// Fills in the algebraic states, by continuation along the straight line from the settled point. On failure they
    /// stay as they are.
    bool follow(double time, std::span<double> states);

    /// Whether a point has the signs of the settled one, in the sense of BranchSigns.
    bool isOnBranch(double time, std::span<const double> states);

    std::span<const double> settled() const { return spanOf(settled_); }

private:
    void returnToBranch(double time, Vector& point);
    bool solve(double time, Vector& point);
    bool evaluate(double time, const Vector& point);
    void leaveZeros(double time, Vector& point);
    bool linearise();
    Vector correction() const;
    bool restAtTurningPoints(double time, Vector& point, const Vector& step);
    bool takeGuardedStep(double time, Vector& point, const Vector& step);
    bool keepsSigns(double time, const Vector& point);
    Vector errorsCausedBy(const Vector& point, bool countsOwn) const;
    bool isAcceptable(double time, const Vector& point);

    OdeSystem& system_;
    int first_;
    int count_;
    Tolerances tolerances_;
    BranchSigns signs_;
    SparseSolver factors_;
    double settledTime_ = 0;
    Vector settled_;
    Vector sides_; ///< 1 or -1: the side of zero on which each value last was.
    Vector rates_;
    std::vector<bool> isResting_;
    int turnedSteps_ = 0;
};

} // namespace retort
