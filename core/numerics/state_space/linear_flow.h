#pragma once

#include "numerics/linear/matrix.h"

// Solutions of linear dynamics by scaling and squaring: a Taylor series over a short time, which is then doubled
// repeatedly. The cost grows only with the logarithm of the stiffness.
namespace retort {

Matrix exponentialOf(const Matrix& matrix);

/// Takes a deviation x to transition x, and a covariance P to transition P transition' + noise.
struct LinearFlow {
    Matrix transition;
    Matrix noise;

    static LinearFlow none(Eigen::Index size) { return {Matrix::Identity(size, size), Matrix::Zero(size, size)}; }

    Matrix operator()(const Matrix& covariance) const;
    void append(const LinearFlow& next);
};

/// The exact discretisation of x' = A x + w over `time`, where w is white noise of spectral density `density`.
LinearFlow discretisedFlow(const Matrix& a, const Matrix& density, double time);

/// The steady-state prior covariance of the discrete Kalman filter, by doubling from `start`. `information` is C' R^-1
/// C.
Matrix steadyStateCovariance(const LinearFlow& flow, const Matrix& information, const Matrix& start);

/// The solution after `time` of the Riccati differential equation P' = AP + PA' + Q - PGP, from P = `start`.
Matrix riccatiAfter(const Matrix& a, const Matrix& g, const Matrix& q, const Matrix& start, double time);

} // namespace retort
