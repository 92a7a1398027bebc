#pragma once

#include "numerics/linear/matrix.h"

#include <complex>
#include <optional>

namespace retort {

using Poles = std::vector<std::complex<double>>;

/// An observer gain K for which A - KC has these eigenvalues. They have negative real parts, may repeat, and come in
/// conjugate pairs. Where several outputs leave a choice, each pole takes the smallest gain. Nothing if the system is
/// too close to unobservable for the poles to be placed accurately.
std::optional<Matrix> placePoles(const Matrix& a, const Matrix& c, const Poles& poles);

} // namespace retort
