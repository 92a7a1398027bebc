#pragma once

#include "diagnosis/partial_correlation.h"

// The diagnosis by partial correlation coefficients, after Rato and Reis (2015).
namespace retort {

enum class Normalisation {
    Linear, ///< sqrt(N - 2) (r - rho) / (1 - rho^2)
    Fisher, ///< sqrt(N - 3 - order) (atanh r - atanh rho)
};

/// The process's coefficients against the model's. Matrices have one row a repetition and one column a coefficient.
struct CoefficientTest {
    std::vector<Coefficient> coefficients;
    Matrix model;
    Matrix process;
    Matrix normalisedModel;
    Matrix normalisedProcess;
    Vector limits; ///< 1.96 sd of the normalised model; NaN where that is undefined or zero.

    /// 1 where the process is beyond the limit.
    Matrix flags() const;

    /// The same for each of the model's repetitions, against the others.
    Matrix baselineFlags() const;
};

CoefficientTest testCoefficients(const Repetitions& model, const Repetitions& process, int order,
                                 Normalisation normalisation);

/// Each label as a percentage of the repetitions, one a variable.
struct PccLabels {
    Vector red;
    Vector orange;
    Vector yellow;
    Matrix meanDiagnosis; ///< One row a held variable, and one column a variable of the pair.
    double flaggedShare = 0;

    /// By red, then orange, then yellow.
    std::vector<int> ranking() const;

    /// The first of the ranking; -1 if it shares that place.
    int leader() const;
};

/// `flags` are of all coefficients of order 1.
PccLabels labelsOf(const Matrix& flags, int variables);

/// The root mean square of the coefficients of order 1.
double correlationLeft(const Repetitions& repetitions);

} // namespace retort
