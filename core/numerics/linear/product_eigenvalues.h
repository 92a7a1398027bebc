#pragma once

#include "numerics/linear/matrix.h"

#include <complex>

namespace retort {

/// The eigenvalues of factors.back() * ... * factors.front(), by falling modulus. Small ones keep their accuracy beside
/// huge ones, which forming the product would not allow. Moduli are kept within 1e-300 and 1e300.
std::vector<std::complex<double>> productEigenvalues(const std::vector<Matrix>& factors);

} // namespace retort
