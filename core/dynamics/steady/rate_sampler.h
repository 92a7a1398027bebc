#pragma once

#include "dynamics/steady/conservation.h"
#include "numerics/linear/left_null_space.h"

namespace retort {

/// Finds the linear combinations of a model's rates that vanish everywhere. It is not thread-safe.
///
/// It samples the Jacobian, with the rates as a last column, at seeded points near the initial values and anywhere in
/// the ranges. The weights of a conservation law annihilate every such column. The entries are computed on
/// PreciseNumbers, so that a sum which cancels by the structure of the equations is told from one that is merely small.
class RateSampler {
public:
    /// The `varying` parameters get new values at each point. The model must outlive it.
    RateSampler(const Model& model, Setting setting, std::vector<FreeParameter> varying);

    struct Point {
        std::vector<double> states;
        std::vector<double> parameters;
    };

    Point pointAt(int sample) const;

    /// Whether the Jacobian is far from singular at the first point, which is quick to see and rules out any law.
    bool isClearlyRegular() const;

    /// All combinations of the rates that vanish: first by their stoichiometry, and then by the samples.
    LeftNullSpace conservedSums() const;

    struct Column {
        int sample = 0;
        int column = 0;
    };

    /// The combinations of these rates that vanish at all points. `pivots` gains the columns that ruled out the others.
    LeftNullSpace nullSpaceOf(std::span<const int> rows, std::vector<Column>* pivots = nullptr) const;

    /// The node of an entry of the Jacobian. The column after the last holds the rates.
    NodeId nodeAt(int row, int column) const;

private:
    std::vector<PreciseNumber> valuesAt(int sample) const;
    std::vector<PreciseRow> rowsAt(int sample) const;

    const Model& model_;
    Setting setting_;
    std::vector<FreeParameter> varying_;
    mutable NodeIds nodes_; ///< All nodes that the rates and the Jacobian depend on, filled on first use.
};

} // namespace retort
