#pragma once

#include "fitting/experiments.h"

namespace retort {

/// A parameter or an initial state that is to be estimated.
struct FittedParameter {
    std::string name;
    double start = 0; ///< A start outside the bounds is moved to the nearer bound.
    Range bounds;
};

struct ParameterEstimationOptions {
    NamedValues sigmas;      ///< Known standard deviations of outputs. The others are estimated from the residuals.
    bool isRelative = false; ///< Residuals and sigmas are fractions of the measurements.
    double confidence = 0.95;
};

enum class ParameterEstimationStop {
    Converged,
    NotConverged, ///< Here and after Cancelled, the values are the best so far, and have no covariance.
    Cancelled,
    StartFailed, ///< The model cannot be run from the start, and there are no estimates.
};

/// Vectors have one element for each parameter. The uncertainty of a parameter that is at a bound, or is not
/// identifiable, is NaN.
struct ParameterEstimates {
    ParameterEstimationStop stop = ParameterEstimationStop::StartFailed;
    Vector values;
    std::vector<bool> isAtBound;
    Vector sd;
    Vector halfWidths; ///< Of the confidence intervals.
    Vector widening;   ///< The factor by which the sandwich estimate has enlarged both; 1 if it has not.
    Matrix correlations;
    Matrix predictions;
    Matrix residuals; ///< Observed minus predicted, in the outputs' units; zero where nothing was measured.
    double sumOfSquares = 0;
    double degreesOfFreedom = 0;

    // Checks of the assumptions behind the intervals.
    bool areResidualsBiased = false;
    bool doesNoiseLookRelative = false;
    std::optional<double> excessOverSigma; ///< sqrt(chi^2 / degrees of freedom), if the known sigmas fail that test.

    Matrix covariance() const { return sd.asDiagonal() * correlations * sd.asDiagonal(); }
    bool isIdentifiable(int j) const { return isAtBound[j] || !std::isnan(correlations(j, j)); }
};

/// Minimises sum ((y - yhat) / sigma)^2 within the bounds, by Levenberg and Marquardt's method. The covariance is that
/// of the linearised problem, s^2 (J'J)^-1, with s = 1 if all sigmas are known. The experiments must have had
/// runNominal(), whose residuals give the first weights.
ParameterEstimates estimateParameters(const Experiments& experiments, const std::vector<FittedParameter>& parameters,
                                      const ParameterEstimationOptions& options, const Monitor& monitor = {});

} // namespace retort
