#pragma once

#include "numerics/linear/matrix.h"

#include <complex>

namespace retort {

/// Replaces `matrix` by D^-1 matrix D, with the diagonal D that brings rows and columns to like sizes, and returns D.
Vector balance(Matrix& matrix);

/// All eigenvalues by falling real part, each pair with its positive imaginary part first. Empty when the matrix is
/// not finite or the iteration fails. Slow modes keep their accuracy beside much faster ones.
std::vector<std::complex<double>> sortedEigenvalues(Matrix matrix);

void sortRightmostFirst(std::vector<std::complex<double>>& values);

/// The eigenvector, of unit length, of a simple eigenvalue. `size` is that of the eigenvalues around it.
ComplexVector eigenvectorOf(Matrix matrix, std::complex<double> eigenvalue, double size);

} // namespace retort
