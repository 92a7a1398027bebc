#pragma once

#include "numerics/linear/matrix.h"

namespace retort {

struct Quadrature {
    std::vector<double> points; ///< In ascending order.
    std::vector<double> weights;
};

/// The Gauss-Legendre rule on [0, 1].
Quadrature gaussRule(int count);

/// For each point, one over the product of its distances to the others, each distance times `stretch`.
std::vector<double> barycentricWeights(std::span<const double> points, double stretch);

/// The matrix that maps the values of a polynomial at the points to its derivatives there.
Matrix differentiationMatrix(std::span<const double> points);

} // namespace retort
