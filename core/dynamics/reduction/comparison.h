#pragma once

#include "dynamics/branches/diagram.h"
#include "dynamics/simulation/simulation.h"
#include "dynamics/steady/steady_states.h"

// Compares a model with an approximation of it: the same text on finer grids, or a reduced model.
namespace retort {

/// The largest difference between the two solutions in one profile, or in one output that belongs to none.
struct GridDifference {
    std::string name;
    std::vector<int> outputs;
    Range extent = emptyRange; ///< The range of the values on the model's own grid.
    double floor = 0;          ///< The least magnitude to which the difference is related.
    double value = 0;
    double finer = 0;

    double change() const { return finer - value; }
    double magnitude() const { return std::max({-extent.low, extent.high, std::abs(finer), floor, 1e-300}); }
    bool varies() const { return extent.width() > 0.01 * magnitude(); }
    double relativeChange() const { return std::abs(change()) / (varies() ? extent.width() : magnitude()); }
};

struct GridComparison {
    std::vector<GridDifference> differences;
    std::optional<Diagnostic> failure;
    std::optional<int> unconfirmed; ///< The last steady state that the finer grids lack, or give another stability.
    bool isMissing = false;         ///< The finer grids lack that state.
};

/// Compiles `source` with finer grids. Initial values that were overridden are interpolated. Throws InputError.
ModelWithSetting onFinerGrids(ModelSource source, const ModelWithSetting& coarse);

GridComparison compareRuns(const ModelWithSetting& coarse, const ModelWithSetting& finer, SimulationOptions options,
                           const Monitor& monitor);

/// Converges each steady state again on the finer grids, from its interpolated profiles.
GridComparison compareSteadyStates(const ModelWithSetting& coarse, const ModelWithSetting& finer,
                                   const std::vector<SteadyState>& found, const Monitor& monitor);

/// The parameter's value at one special point in two bifurcation diagrams; NaN for a diagram that lacks it.
struct PointPair {
    PointType type = PointType::Fold;
    double first = notANumber;
    double second = notANumber;

    double change() const { return second - first; }
};

/// Pairs the special points of the steady-state branches by type, the nearest first.
std::vector<PointPair> pairedPoints(const Diagram& first, const Diagram& second);

} // namespace retort
