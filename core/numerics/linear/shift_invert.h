#pragma once

#include "numerics/linear/sparse_matrix.h"

#include <complex>
#include <functional>

namespace retort {

/// What Arnoldi's method on (matrix - centre I)^-1 has shown of the eigenvalues around `centre`.
struct EigenvalueDisc {
    std::complex<double> centre;
    /// Just short of the nearest Ritz value that has not converged: the disc holds no eigenvalue that is not `found`.
    double radius = 0;
    std::vector<std::complex<double>> found; ///< Some may lie outside the disc.
    std::complex<double> nearestRough;       ///< That Ritz value.

    bool holds(std::complex<double> point, double share = 1) const { return std::abs(point - centre) < share * radius; }
};

/// Searches around `shift`, or beside it if an eigenvalue is too near, until the disc `isEnough` or `mostSteps` are
/// taken. Spectra and ARPACK are not used, because the disc needs the Ritz values that they keep to themselves.
EigenvalueDisc eigenvaluesAround(const SparseMatrix& matrix, std::complex<double> shift, int mostSteps,
                                 const std::function<bool(const EigenvalueDisc&)>& isEnough);

} // namespace retort
