#pragma once

#include "numerics/linear/matrix.h"

#include <complex>
#include <optional>

namespace retort {

using Poles = std::vector<std::complex<double>>;

/// A K for which A - KC has these eigenvalues. They have negative real parts, may repeat, and come in conjugate pairs.
/// Where several outputs leave a choice, each pole takes the smallest gain. Nothing if the system is too nearly
/// unobservable for the poles to come out right.
std::optional<Matrix> placePoles(const Matrix& a, const Matrix& c, const Poles& poles);

} // namespace retort
