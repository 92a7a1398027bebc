#pragma once

#include "numerics/linear/matrix.h"

#include <complex>

namespace retort {

using EigenvalueList = std::vector<std::complex<double>>;

/// Replaces `matrix` by D^-1 matrix D, with the diagonal D that brings rows and columns to like sizes, and returns D.
Vector balance(Matrix& matrix);

/// All eigenvalues by descending real part, each pair with its positive imaginary part first. Empty when the matrix is
/// not finite or the iteration fails. Slow modes keep their accuracy beside much faster ones.
EigenvalueList sortedEigenvalues(Matrix matrix);

void sortRightmostFirst(EigenvalueList& values);

/// The unit eigenvector of a simple eigenvalue, by inverse iteration. `size` is the magnitude of those around it.
ComplexVector eigenvectorOf(Matrix matrix, std::complex<double> eigenvalue, double size);

} // namespace retort
