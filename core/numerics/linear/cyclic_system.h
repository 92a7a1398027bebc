#pragma once

#include "numerics/linear/linear_solver.h"

namespace retort {

using RowMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// Solves the linear systems of periodic collocation in time and memory proportional to the number of pieces.
///
/// Each piece has its own equations in its nodes and in a few global unknowns, and shares its last node with the next
/// piece, the last with the first. As many border equations as there are global unknowns involve everything. Pieces
/// are eliminated one by one, with pivoting, into a relation between the first node and the current one.
class CyclicSystem {
public:
    static constexpr int globalCount = 2;
    static constexpr int sideCount = 2;

    /// Starts a system with `size` unknowns at each node and `degree` + 1 nodes in each piece.
    void begin(int size, int degree, int pieces);

    /// The caller fills this before each eliminatePiece(). The rows are the piece's equations and then its terms of the
    /// border equations; the columns are its nodes, the global unknowns and the right-hand sides.
    RowMatrix& piece() { return piece_; }
    void eliminatePiece();

    /// False if the system is singular.
    bool finish();

    /// The solution for one right-hand side: the nodes as columns, and the global unknowns.
    std::pair<Matrix, Vector> solution(int side) const;

private:
    void loadPiece();
    void orthonormalizeRelation();

    int size_ = 0;
    int inner_ = 0;   ///< The unknowns that a piece eliminates: all its nodes but the last.
    int columns_ = 0; ///< The columns of `work_` without its padding.
    int done_ = 0;
    RowMatrix piece_;
    /// Rows: the relation, the piece, the borders. Columns: the piece's nodes, the first node, globals, right sides.
    RowMatrix work_;
    std::vector<double> pivotRows_;
    Matrix ends_;
    LinearSolver solver_;
};

} // namespace retort
