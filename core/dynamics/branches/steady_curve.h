#pragma once

#include "dynamics/steady/steady_system.h"
#include "numerics/continuation/pseudo_arclength.h"

namespace retort {

/// An unknown diverges if it leaves the known positions by this many times their span.
inline constexpr double divergenceSpans = 1e4;

/// Chooses the units in which continuation measures each unknown, from positions that are known to be typical.
class CurveScaling {
public:
    CurveScaling(const SteadySystem& system, const std::vector<Vector>& samples);

    /// The scale of each unknown: its whole span where it is large, and a few times its own size where it is small.
    /// `position` may have further entries, which get the scale 1.
    Vector at(const Vector& position) const;

    /// The first unknown that lies more than `spans` times its span outside the known positions.
    std::optional<int> divergingUnknown(const Vector& position, double spans = divergenceSpans) const;

private:
    std::vector<Range> hull_;
    Vector span_;
    Vector smallest_;
    /// Keeps the length of a large model's curve, and so the number of steps, from growing with its states.
    Vector lengthFactors_;
};

/// The steady states as a curve in the states and one parameter.
class SteadyCurve final : public ImplicitCurve {
public:
    SteadyCurve(SteadySystem& system, const CurveScaling& scaling) : system_(system), scaling_(scaling) {}

    bool evaluate(const Vector& position, Vector& residual, Matrix& jacobian) override;
    bool isSparse() const override { return system_.isSparse(); }
    bool evaluateSparse(const Vector& position, Vector& residual, SparseJacobian& derivatives) override;
    Vector scaleAt(const Vector& position) const override { return scaling_.at(position); }

    /// Whether the Jacobian varies along the arc as its ends and middle suggest. It is probed at least every
    /// two-thousandth of the parameter's range, or five-hundredth if it is sparse, which is far cheaper than stepping
    /// that finely.
    bool isJacobianSmooth(const Arc& arc, const CurveSolver& solver);

private:
    SteadySystem& system_;
    const CurveScaling& scaling_;
};

} // namespace retort
