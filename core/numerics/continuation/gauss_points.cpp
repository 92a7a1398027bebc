#include "numerics/continuation/gauss_points.h"

#include "support/basics.h"

#include <boost/math/special_functions/legendre.hpp>

namespace retort {

Quadrature gaussRule(int count) {
    Quadrature rule{std::vector<double>(count), std::vector<double>(count)};
    const std::vector<double> zeros = boost::math::legendre_p_zeros<double>(count);
    for (int i = 0; i < sizeOf(zeros); ++i) {
        const int upper = count - sizeOf(zeros) + i;
        const double slope = boost::math::legendre_p_prime(count, zeros[i]);
        rule.points[upper] = 0.5 + 0.5 * zeros[i];
        rule.points[count - 1 - upper] = 0.5 - 0.5 * zeros[i];
        rule.weights[upper] = rule.weights[count - 1 - upper] = 1 / ((1 - zeros[i] * zeros[i]) * slope * slope);
    }
    return rule;
}

std::vector<double> barycentricWeights(std::span<const double> points, double stretch) {
    std::vector<double> weights(points.size(), 1);
    for (int i = 0; i < sizeOf(points); ++i) {
        for (int j = 0; j < sizeOf(points); ++j) {
            weights[i] /= i == j ? 1 : stretch * (points[i] - points[j]);
        }
    }
    return weights;
}

Matrix differentiationMatrix(std::span<const double> points) {
    const std::vector<double> weights = barycentricWeights(points, 4);
    Matrix matrix = Matrix::Zero(sizeOf(points), sizeOf(points));
    for (int i = 0; i < sizeOf(points); ++i) {
        for (int j = 0; j < sizeOf(points); ++j) {
            matrix(i, j) = i == j ? 0 : weights[j] / weights[i] / (points[i] - points[j]);
        }
        // This makes the derivative of a constant zero to within rounding error (Berrut and Trefethen 2004).
        matrix(i, i) = -matrix.row(i).sum();
    }
    return matrix;
}

} // namespace retort
