#pragma once

#include "diagnosis/partial_correlation.h"

// Diagnosis by partial correlation coefficients (PCC), after Rato and Reis (2015), as Canaglia (2016) applies it to
// process/model mismatch.
namespace retort {

enum class Normalisation {
    Linear, ///< sqrt(N - 2) (r - rho) / (1 - rho^2)
    Fisher, ///< sqrt(N - 3 - order) (atanh r - atanh rho)
};

/// Compares the process's coefficients with the model's. Rows are repetitions, and columns are coefficients.
struct CoefficientTest {
    std::vector<Coefficient> coefficients;
    Matrix model;
    Matrix process;
    Matrix normalisedModel;
    Matrix normalisedProcess;
    Vector limits; ///< 1.96 sd of the normalised model; NaN where that is undefined or zero.

    /// 1 where the process is beyond the limit.
    Matrix flags() const;

    /// The flags of each of the model's repetitions, tested against the others.
    Matrix baselineFlags() const;
};

CoefficientTest testCoefficients(const Repetitions& model, const Repetitions& process, int order,
                                 Normalisation normalisation);

/// For each variable, the percentage of the repetitions in which it gets each label. Conditioning on the faulty
/// variable removes the change, so it should have the least control distance sum_i D[k][i]^2 and the greatest pair
/// distance sum_k D[k][i]^2. D[k][i] counts the flagged coefficients of variable i given variable k.
struct PccLabels {
    Vector strong;        ///< It has both; red in the source.
    Vector onlyControl;   ///< Partial evidence; orange in the source.
    Vector onlyPair;      ///< Partial evidence; yellow in the source.
    Matrix meanDiagnosis; ///< The mean of D.
    double flaggedShare = 0;

    /// Sorts the variables by the three labels, in that order.
    std::vector<int> ranking() const;

    /// The first of the ranking; -1 if it shares that place.
    int leader() const;
};

/// `flags` has a column for each coefficient of order 1.
PccLabels labelsOf(const Matrix& flags, int variables);

/// The root mean square of the coefficients of order 1.
double correlationLeft(const Repetitions& repetitions);

} // namespace retort
