#pragma once

#include "numerics/eigenvalues/eigenvalues.h"
#include "numerics/linear/sparse_matrix.h"

namespace retort {

struct RightmostEigenvalues {
    /// Ordered as sortedEigenvalues orders them. A repeated eigenvalue is listed once.
    EigenvalueList values;
    /// If the search was incomplete: the modulus beyond which there may be more unstable eigenvalues.
    double searchedTo = infinity;
};

/// Every eigenvalue in the right half-plane, whatever its frequency, and the stable ones that are nearest to the
/// origin or stand out near the imaginary axis. `scale` has the sizes of the unknowns.
///
/// The theorems of Gershgorin and Bendixson give a rectangle that holds all unstable eigenvalues. It is covered, from
/// the origin outwards, by discs in which shift-and-invert iterations have found everything.
RightmostEigenvalues rightmostEigenvalues(const SparseMatrix& matrix, const Vector& scale);

} // namespace retort
