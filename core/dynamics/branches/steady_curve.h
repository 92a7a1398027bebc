#pragma once

#include "dynamics/steady/steady_system.h"
#include "numerics/continuation/curve_walk.h"

namespace retort {

/// By how many times its span over the known positions a state must leave them to count as running away.
inline constexpr double usualRunaway = 1e4;

/// Chooses the units in which continuation measures each unknown, from positions that are known to be typical.
class CurveScaling {
public:
    CurveScaling(const SteadySystem& system, const std::vector<Vector>& samples);

    /// An unknown's whole span where it is large, and a few times its own size where it is much smaller than that.
    /// `position` may have further entries, which get the scale 1.
    Vector at(const Vector& position) const;

    /// A state that has run beyond anything seen, by so many spans.
    std::optional<int> runaway(const Vector& position, double spans = usualRunaway) const;

private:
    std::vector<Range> hull_;
    Vector span_;
    Vector smallest_;
    /// Keeps the length of a large model's curve, and so the number of steps, from growing with its states.
    Vector dilution_;
};

/// The steady states as a curve in the states and one parameter.
class SteadyCurve final : public ImplicitCurve {
public:
    SteadyCurve(SteadySystem& system, const CurveScaling& scaling) : system_(system), scaling_(scaling) {}

    bool evaluate(const Vector& position, Vector& residual, Matrix& jacobian) override;
    bool isSparse() const override { return system_.isSparse(); }
    bool evaluateSparse(const Vector& position, Vector& residual, SparseSlopes& slopes) override;
    Vector scaleAt(const Vector& position) const override { return scaling_.at(position); }

    /// Whether the Jacobian varies along the arc as its ends and middle suggest. It is probed at least every
    /// two-thousandth of the parameter's range, or five-hundredth if it is sparse, which is far cheaper than stepping
    /// that finely.
    bool isUneventful(const Arc& arc, const CurveSolver& solver);

private:
    SteadySystem& system_;
    const CurveScaling& scaling_;
};

} // namespace retort
