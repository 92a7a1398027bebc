#pragma once

#include "numerics/linear/matrix.h"

namespace retort {

/// Orthonormal bases of the left and right null spaces. The vector that is closest to null comes last.
struct NullSpaces {
    Matrix left;
    Matrix right;
};

/// The null spaces of a matrix whose rank is known, by QR factorisation with column pivoting.
NullSpaces nullSpaces(const Matrix& matrix, int rank);

/// A row that is a combination of rows which are not themselves dependent: combination . rows = 0, with a 1 at `row`.
struct RowDependence {
    int row = 0;
    Vector combination;
};

/// The linear dependences that hold in every column to within `tolerance` of the terms that cancel there. Of the rows
/// in a dependence, the last counts as the dependent one.
std::vector<RowDependence> dependentRows(const Matrix& matrix, double tolerance);

} // namespace retort
