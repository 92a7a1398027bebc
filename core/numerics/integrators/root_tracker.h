#pragma once

#include "numerics/integrators/branch_signs.h"

namespace retort {

/// Follows one solution of a system's algebraic equations while the other states move. Its Newton steps cross neither a
/// pole nor a turning point, beyond which they would converge to another solution.
///
/// A state whose solution ends at zero, as q does in q^2 = h, is held there for as long as the other states are beyond
/// that end by no more than their integration errors.
class RootTracker {
public:
    /// The states from `first` on are the algebraic ones. `bounds` only tell to which side a value leaves zero.
    RootTracker(OdeSystem& system, int first, Tolerances tolerances, std::span<const Range> bounds);

    /// Sets the point from which later solutions are continued. It may be a mere guess.
    void setReferencePoint(double time, std::span<const double> states);

    /// Fills in the algebraic states, by continuation along the straight line from the reference point. On failure they
    /// are unchanged.
    bool follow(double time, std::span<double> states);

    /// Whether a point has the BranchSigns of the reference point, and no pole lies between the two.
    bool isOnBranch(double time, std::span<const double> states);

    std::span<const double> reference() const { return spanOf(reference_); }

private:
    void returnToBranch(double time, Vector& point);
    bool solve(double time, Vector& point);
    void leaveZeros(double time, Vector& point);
    bool factorJacobian();
    Vector correction() const;
    bool holdAtTurningPoints(double time, Vector& point, const Vector& step);
    bool isAtRoundingLevel(const Vector& point) const;
    bool takeGuardedStep(double time, Vector& point, const Vector& step);
    Vector residualTolerances(const Vector& point, bool countsOwn) const;
    bool isAcceptable(double time, const Vector& point);

    OdeSystem& system_;
    int first_;
    int count_;
    Tolerances tolerances_;
    AlgebraicEquations equations_;
    BranchSigns signs_;
    SparseSolver factors_;
    double referenceTime_ = 0;
    Vector reference_;
    Vector sides_; ///< 1 or -1: the side of zero on which each value last was.
    std::vector<bool> isHeldAtZero_;
    int flippedSteps_ = 0;
};

} // namespace retort
