#pragma once

#include "dynamics/branches/diagram.h"
#include "dynamics/cycles/collocation.h"

namespace retort {

/// A continuation point of a branch of limit cycles, with its Floquet multipliers, and its type if it is special.
struct BranchCycle {
    Cycle cycle;
    Cycle tangent;
    std::vector<std::complex<double>> multipliers; ///< Empty where they cannot be trusted.
    std::optional<PointType> type;

    BranchCycle on(const std::vector<double>& mesh) const {
        return {cycle.on(mesh), tangent.on(mesh), multipliers, type};
    }
};

/// The peak-to-peak amplitude of each independent state.
Vector amplitudesOf(const PeriodicFunction& orbit);

/// The function x(τ + 1/2) - x(τ) of the phase τ. It vanishes where a cycle shrinks to a Hopf point, and also where a
/// period-doubled cycle falls back onto its parent.
PeriodicFunction halfPeriodChange(const PeriodicFunction& orbit);

/// Two periods as one. `logFactor` is added to the period's logarithm: log 2 for a cycle, and 0 for a direction.
Cycle twoPeriodsOf(const Cycle& cycle, double logFactor);

/// One period of a cycle that repeats itself, or nearly, `repetitions` times in its own period.
Cycle onePeriodOf(const Cycle& cycle, int repetitions);

/// How many times an orbit repeats itself in its period.
int repetitionCountOf(const PeriodicFunction& orbit, const CycleScale& scale);

/// A mesh for an error of about a millionth of the amplitude, with `refinement` times as many pieces as that needs.
std::vector<double> adaptedMesh(const PeriodicFunction& orbit, const CycleScale& scale, double refinement);

/// Whether the orbit's own mesh is still nearly as accurate as an adapted one.
bool isResolved(const PeriodicFunction& orbit, const CycleScale& scale);

/// Whether two cycles have the same period and extremes, to within a share of their amplitudes.
bool looksSame(const Cycle& a, const Cycle& b, double share);

/// Locates special points, by test functions, between two neighbouring cycles of a branch that share a mesh.
class CycleInspector {
public:
    CycleInspector(SteadySystem& system, Collocation& collocation, CycleScale scale)
        : system_(system), collocation_(collocation), scale_(std::move(scale)) {}

    BranchCycle withMultipliers(SolvedCycle solved);

    /// The folds, period doublings, torus points and branch points between them, in order.
    std::vector<BranchCycle> specialPointsBetween(const BranchCycle& a, const BranchCycle& b);

    /// The cycle with exactly this parameter value, which lies between theirs.
    std::optional<BranchCycle> atParameter(const BranchCycle& a, const BranchCycle& b, double parameter);

    /// Whether the multipliers move so far that one could have crossed the unit circle and come back.
    static bool mayHideCrossing(const BranchCycle& a, const BranchCycle& b);

private:
    using Test = std::function<double(const BranchCycle&)>;

    std::optional<BranchCycle> zeroBetween(const BranchCycle& a, const BranchCycle& b, const Test& test,
                                           bool needsMultipliers);
    std::optional<BranchCycle> foldOrBranch(const BranchCycle& a, const BranchCycle& b);
    std::optional<BranchCycle> torusPoint(const BranchCycle& a, const BranchCycle& b);

    SteadySystem& system_;
    Collocation& collocation_;
    CycleScale scale_;
};

} // namespace retort
