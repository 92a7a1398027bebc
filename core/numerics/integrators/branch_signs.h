#pragma once

#include "numerics/integrators/algebraic_equations.h"
#include "numerics/linear/sparse_solver.h"

namespace retort {

/// Tells the solutions of a system's algebraic equations g(x, y) = 0 apart. Along one solution of a system of index 1,
/// dg/dy stays regular, so the determinant of each of its irreducible blocks keeps its sign. Two solutions that meet at
/// a turning point have opposite signs.
class BranchSigns {
public:
    explicit BranchSigns(AlgebraicEquations& equations);

    /// Evaluates the Jacobian and the signs at a point.
    void evaluate(double time, std::span<const double> states);

    /// Evaluates the signs at a point, and returns whether none is the opposite of its reference.
    bool areKeptAt(double time, std::span<const double> states);

    /// Makes the signs that were last evaluated the reference. A singular block keeps the reference that it had.
    void acceptSigns();

    // These refer to the point that was last evaluated. `algebraic` counts from the first algebraic state.
    bool hasFlipped(int algebraic) const { return blocks_[blockOf_[algebraic]].hasFlipped(); }
    bool isSingular(int algebraic) const { return blocks_[blockOf_[algebraic]].sign == 0; }
    bool isAloneInBlock(int algebraic) const { return blocks_[blockOf_[algebraic]].entries.size() == 1; }

private:
    struct Block {
        std::vector<int> entries; ///< Its positions among the entries of dg/dy.
        SparseMatrix matrix;      ///< A block of one entry needs none.
        int sign = 0;
        int referenceSign = 0;

        bool hasFlipped() const { return sign * referenceSign < 0; }
    };

    AlgebraicEquations& equations_;
    std::vector<Block> blocks_;
    std::vector<int> blockOf_;
    SparseSolver factors_;
};

} // namespace retort
