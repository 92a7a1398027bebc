#pragma once

#include "dynamics/reduction/time_scales.h"
#include "dynamics/simulation/simulation.h"
#include "dynamics/steady/conservation.h"
#include "model/editing/model_draft.h"
#include "numerics/linear/pod.h"

namespace retort {

/// Parameters that jump to a new uniform draw after each `hold`.
struct RandomForcing {
    std::vector<FreeParameter> parameters;
    double hold = 1;
    std::uint64_t seed = 1;

    /// A run through some of the segments, from t = 0, that is sampled evenly and never at a jump. Its model must have
    /// been compiled with the parameters driven.
    SimulationOptions runThrough(int firstSegment, int segments) const;
};

/// The states of a run's samples, one a column.
Matrix snapshotsOf(const Model& model, const Simulation& run);

/// How a model's states are replaced: some by modes, and some by their steady values. The rest stay as they are.
struct Reduction {
    std::vector<int> projected;
    std::vector<int> steady;
    Vector weights; ///< Of the projected states: their quadrature weights over the square of their group's scale.
    PodBasis basis;
    int modeCount = 0;
    Vector meanState; ///< Of all states.

    /// Sized so that each amplitude has a standard deviation of 1 in the snapshots.
    Matrix shapes() const {
        return basis.modes.leftCols(modeCount) * basis.energies.head(modeCount).cwiseSqrt().asDiagonal();
    }
    Vector amplitudesOf(std::span<const double> states) const;
};

/// With all its modes. A slow state that stands alone is projected only if no profile is slow.
Reduction reductionOf(const std::vector<StateGroup>& groups, const std::vector<bool>& isSlowState,
                      const Matrix& snapshots);

/// Adds the `steady` and `project` statements, and returns the name of the modes.
std::string addReduction(ModelDraft& draft, const Model& model, const Setting& setting, const Reduction& reduction);

} // namespace retort
