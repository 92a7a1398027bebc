#pragma once

#include "dynamics/reduction/time_scales.h"
#include "dynamics/simulation/simulation.h"
#include "dynamics/steady/conservation.h"
#include "model/editing/model_draft.h"
#include "numerics/eigenvalues/pod.h"

namespace retort {

/// A multilevel random signal: each parameter steps to a new uniformly distributed value after each `hold`.
struct RandomForcing {
    std::vector<FreeParameter> parameters;
    double hold = 1;
    std::uint64_t seed = 1;

    /// The options of a run through consecutive segments, which starts at t = 0 and is sampled evenly, never at a step.
    /// The model must have the parameters in ModelSource::driven.
    SimulationOptions runThrough(int firstSegment, int segments) const;
};

/// How a model's states are replaced: the projected ones by x = mean + shapes * amplitudes, and the quasi-steady ones
/// by the solution of their steady-state equations. All others remain states.
struct Reduction {
    std::vector<int> projected;
    std::vector<int> steady;
    Vector weights; ///< The inner product: quadrature weights over the square of each group's scale.
    PodBasis basis;
    int modeCount = 0;
    Vector meanState; ///< The mean snapshot, with all states.

    /// The modes, scaled so that each amplitude has a standard deviation of 1 in the snapshots.
    Matrix shapes() const {
        return basis.modes.leftCols(modeCount) * basis.energies.head(modeCount).cwiseSqrt().asDiagonal();
    }
    Vector amplitudesOf(std::span<const double> states) const;
};

/// The reduction with all its modes; `snapshots` has one in each column. A slow state that belongs to no profile is
/// projected only if no profile is slow.
Reduction reductionOf(const std::vector<StateGroup>& groups, const std::vector<bool>& isSlowState,
                      const Matrix& snapshots);

/// Adds the `steady` and `project` statements, and returns the name of the modes.
std::string addReduction(ModelDraft& draft, const Model& model, const Setting& setting, const Reduction& reduction);

} // namespace retort
