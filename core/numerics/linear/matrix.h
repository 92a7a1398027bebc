#pragma once

#include <Eigen/Core>

#include <span>
#include <vector>

namespace retort {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using ComplexVector = Eigen::VectorXcd;
using ComplexMatrix = Eigen::MatrixXcd;

inline std::span<double> spanOf(Vector& vector) {
    return {vector.data(), static_cast<std::size_t>(vector.size())};
}

inline std::span<const double> spanOf(const Vector& vector) {
    return {vector.data(), static_cast<std::size_t>(vector.size())};
}

inline Vector toVector(std::span<const double> values) {
    return Eigen::Map<const Vector>(values.data(), std::ssize(values));
}

inline std::vector<double> toValues(const Vector& vector) {
    return {vector.begin(), vector.end()};
}

/// The weighted maximum norm, max |vector[i] / scale[i]|. It is NaN if any component is.
inline double scaledMaxNorm(const Vector& vector, const Vector& scale) {
    return vector.size() == 0 ? 0 : vector.cwiseQuotient(scale).cwiseAbs().maxCoeff<Eigen::PropagateNaN>();
}

} // namespace retort
