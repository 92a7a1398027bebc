#pragma once

#include "model/graph/derivatives.h"

namespace retort {

/// Symbolic Gaussian elimination. The pivots are chosen once, from the matrix's values at one typical point and so as
/// to keep it sparse.
class Elimination {
public:
    Elimination(const Sparsity& pattern, std::span<const double> typicalEntries);

    /// An unknown that the equations do not determine at the typical point; -1 if the matrix is regular there.
    int undetermined() const { return undetermined_; }

    NodeIds solve(Graph& graph, const NodeIds& entries, NodeIds rightSide) const;

private:
    struct Pivot {
        int row = 0;
        int column = 0;
        std::vector<int> clearedRows;
    };

    Sparsity pattern_;
    std::vector<Pivot> pivots_;
    int undetermined_ = -1;
};

struct PivotedSolution {
    NodeIds values;
    NodeId determinantSign = Graph::zero; ///< Zero where it is not known.
};

/// Dense elimination with scaled partial pivoting, whose formulas choose the pivots at each point. It suits a few
/// unknowns.
PivotedSolution solveWithPivoting(Graph& graph, const Sparsity& pattern, const NodeIds& entries,
                                  const NodeIds& rightSide);

} // namespace retort
