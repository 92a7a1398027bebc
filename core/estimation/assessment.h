#pragma once

#include "estimation/estimator.h"
#include "estimation/observability.h"

// How good an estimate is: tests of the innovations, errors against the truth, and checks of the assumptions.
namespace retort {

/// This first fraction of the rows holds the initial transient, and is left out of all tests and tuning.
inline constexpr double settlingShare = 0.15;

int firstSettledRow(const ObservationLog& log);

enum class InnovationVerdict { TooFew, Consistent, TooLarge, Biased, Correlated, TooSmall };

/// With the right model and noise levels, a sensor's normalised innovations are white, of mean 0 and variance 1.
struct InnovationTest {
    int count = 0;
    double mean = notANumber;
    double meanSquare = notANumber;
    Range meanSquareLimits{notANumber, notANumber};
    std::vector<double> correlations; ///< Autocorrelations at lags 1, 2...
    double ljungBox = notANumber;
    double ljungBoxLimit = notANumber;
    InnovationVerdict verdict = InnovationVerdict::TooFew;
};

/// Tests the variance (chi-squared), the mean and the whiteness (Ljung and Box), each at 99 %.
InnovationTest testInnovations(const ObservationLog& log, const Estimation& estimation, int sensor);

/// A sensor's innovations after the initial transient.
std::vector<Innovation> settledInnovations(const ObservationLog& log, const Estimation& estimation, int sensor);

/// The root mean square (RMS) of those innovations; NaN if the estimation failed.
double predictionErrorOf(const ObservationLog& log, const Estimation& estimation, int sensor);

/// The accuracy after the initial transient. Both are NaN if the truth is unknown or the estimation failed.
struct Accuracy {
    double rmsError = notANumber;
    double coverage = notANumber; ///< The fraction of the rows in which the truth is within two standard deviations.
};

Accuracy accuracyOf(const ObservationLog& log, const Estimation& estimation, int output,
                    const std::vector<double>& truth);

/// For each row, the RMS of the finite errors over the preceding twentieth of the rows.
std::vector<double> movingRmsOf(const std::vector<double>& errors);

/// The design model at 12 evenly spaced rows of the estimate.
std::vector<ScaledModel> linearisationsAlong(const ObservedModel& observed, const ObservationLog& log,
                                             const Estimation& estimation);

/// Whether any of them differs by more than 30 % from the linearisation at the start.
bool departsFromStart(const ObservedModel& observed, const std::vector<ScaledModel>& linearisations);

/// The highest observability that any of them has.
Observability bestObservabilityOf(const ObservedModel& observed, const std::vector<ScaledModel>& linearisations);

/// The states whose standard deviation, late in the run, often exceeds their range in the open-loop model.
std::vector<int> overlyUncertainStates(const ObservedModel& observed, const Estimation& estimation,
                                       const Estimation& openLoop);

} // namespace retort
