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
    std::complex<double> nearestUnconverged; ///< The Ritz value that sets the radius.

    bool contains(std::complex<double> point, double fraction = 1) const {
        return std::abs(point - centre) < fraction * radius;
    }
};

/// Searches around `shift`, or beside it if an eigenvalue is too near, until the disc `isEnough` or `maxSteps` are
/// taken. Spectra and ARPACK are not used, because they do not expose the unconverged Ritz values.
EigenvalueDisc eigenvaluesAround(const SparseMatrix& matrix, std::complex<double> shift, int maxSteps,
                                 const std::function<bool(const EigenvalueDisc&)>& isEnough);

} // namespace retort
