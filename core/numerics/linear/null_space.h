#pragma once

#include "numerics/linear/matrix.h"

namespace retort {

/// Orthonormal bases of what a matrix nearly annihilates from either side, the most nearly null vector last.
struct NullSpaces {
    Matrix left;
    Matrix right;
};

/// The null spaces that `matrix` has if its rank is `rank`.
NullSpaces nullSpaces(const Matrix& matrix, int rank);

/// A row that is a combination of rows which are not themselves dependent: combination . rows = 0, with a 1 at `row`.
struct RowDependence {
    int row = 0;
    Vector combination;
};

/// Dependences that hold in every column to within `tolerance` of the terms that cancel there. Later rows are the
/// dependent ones.
std::vector<RowDependence> dependentRows(const Matrix& matrix, double tolerance);

} // namespace retort
