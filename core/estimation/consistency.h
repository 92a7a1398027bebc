#pragma once

#include "estimation/estimator.h"

namespace retort {

/// The first share of the rows, in which the estimate forgets its start, counts in no test and no tuning.
inline constexpr double settlingShare = 0.15;

int firstSettledRow(const ObservationLog& log);

enum class InnovationVerdict { TooFew, Consistent, TooLarge, Biased, Correlated, TooSmall };

/// If model and noise levels are right, a sensor's innovations over their deviations are independent, with mean 0 and
/// variance 1.
struct InnovationTest {
    int count = 0;
    double mean = notANumber;
    double meanSquare = notANumber;
    Range meanSquareLimits{notANumber, notANumber};
    std::vector<double> correlations; ///< At lags from 1.
    double portmanteau = notANumber;  ///< Ljung and Box's.
    double portmanteauLimit = notANumber;
    InnovationVerdict verdict = InnovationVerdict::TooFew;
};

/// Size, bias and whiteness are each tested at 99 %.
InnovationTest testInnovations(const ObservationLog& log, const Estimation& estimation, int sensor);

/// The settled innovations of a sensor that were used.
std::vector<Innovation> settledInnovations(const ObservationLog& log, const Estimation& estimation, int sensor);

} // namespace retort
