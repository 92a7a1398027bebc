#pragma once

#include "numerics/eigenvalues/eigenvalues.h"

namespace retort {

/// The eigenvalues of factors.back() * ... * factors.front(), by descending modulus. Small ones keep their accuracy
/// beside huge ones, which forming the product would not allow. Moduli are kept within 1e-300 and 1e300.
EigenvalueList productEigenvalues(const std::vector<Matrix>& factors);

} // namespace retort
