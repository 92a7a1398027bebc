#pragma once

#include "numerics/linear/matrix.h"

// What linear dynamics do over a time, by a series over a short one and doubling. Stiffness costs only its logarithm.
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

/// Of x' = A x + w, where w is white noise of spectral density `density`.
LinearFlow flowOver(const Matrix& a, const Matrix& density, double time);

/// Where a covariance settles from `start`, when readings with C' R^-1 C = `sight` and the flow take turns. It is that
/// before the readings.
Matrix settledCovariance(const LinearFlow& flow, const Matrix& sight, const Matrix& start);

/// Where P' = AP + PA' + Q - PGP takes `start` in this time.
Matrix riccatiAfter(const Matrix& a, const Matrix& g, const Matrix& q, const Matrix& start, double time);

} // namespace retort
