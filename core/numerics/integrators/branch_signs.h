#pragma once

#include "numerics/integrators/integrator.h"
#include "numerics/linear/sparse_solver.h"

namespace retort {

/// Tells the solutions of a system's algebraic equations g(x, y) = 0 apart. Along one solution of a system of index 1,
/// dg/dy stays regular, so the determinant of each of its irreducible blocks keeps its sign. Two solutions that meet at
/// a turning point have opposite signs.
class BranchSigns {
public:
    /// The states from `first` on are the algebraic ones.
    BranchSigns(OdeSystem& system, int first);

    /// Evaluates the Jacobian and the signs at a point.
    void evaluate(double time, std::span<const double> states);

    /// Takes the point's signs as the right ones. A block that is singular there keeps the sign that it had.
    void settleAt(double time, std::span<const double> states);

    /// The same, unless a sign is the opposite of the right one.
    bool moveTo(double time, std::span<const double> states);

    // At the point that was last evaluated. An algebraic state is counted from `first`.
    bool hasTurned(int algebraic) const;
    bool hasAnyTurned() const;
    bool isSingular(int algebraic) const { return blocks_[blockOf_[algebraic]].sign == 0; }
    const SparseMatrix& jacobian() const { return whole_; }
    const SparseMatrix& algebraicPart() const { return part_; }

    bool isAloneInBlock(int algebraic) const { return blocks_[blockOf_[algebraic]].entries.size() == 1; }

private:
    struct Block {
        std::vector<int> entries; ///< Among those of the algebraic part.
        SparseMatrix matrix;      ///< Without a shape for a block of one entry.
        int sign = 0;
        int rightSign = 0;
    };

    void keepSigns();

    OdeSystem& system_;
    int first_;
    SparseMatrix whole_;
    SparseMatrix part_;
    std::vector<Block> blocks_;
    std::vector<int> blockOf_;
    SparseSolver factors_;
};

} // namespace retort
