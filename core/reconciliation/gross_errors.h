#pragma once

#include "reconciliation/balance_solution.h"

namespace retort {

enum class Objective { LeastSquares, Huber, Welsch };

struct ReconciliationOptions {
    double confidence = 0.95;
    bool eliminates = false;
    Objective objective = Objective::LeastSquares;
    /// A solution for similar measurements, such as those of another time. If it converges, no other start is tried.
    std::optional<Vector> start;
};

/// A gross error, in one meter or in one of a set of equivalent meters.
struct GrossError {
    std::vector<int> meters;
    std::vector<MeterTest> tests; ///< Their tests at the time of the identification.
    double chi2 = 0;              ///< The objective before they were set aside.
    /// Other meters whose fault would explain the data nearly as well.
    std::vector<int> alternatives;
};

struct Reconciliation {
    BalanceSolution first; ///< With every meter that was given in use.
    /// After any elimination. With a robust objective the estimates are its own, and the tests those of least squares.
    BalanceSolution last;
    Measurements measurements; ///< The meters of `last`, with those that were eliminated set aside.
    std::vector<GrossError> grossErrors;
    bool isRobust = false;

    bool hasGrossError(int meter) const;

    /// An outlier raises the z of its neighbours, so once a robust fit has found one, they do not count as failing.
    bool fails(int meter) const { return last.fails(meter) && (!isRobust || grossErrors.empty()); }

    /// A suspect's bias as the other meters determine it, or else as it was at the time of its identification.
    MeterTest biasOf(int meter) const;
};

/// Reconciles, and identifies gross errors by serial elimination or by a robust objective if the options say so. Throws
/// Cancelled, and InputError as ErrorFactor does.
Reconciliation reconcile(const BalanceSystem& system, Measurements measurements, const ReconciliationOptions& options,
                         const Monitor& monitor = {});

/// The hypothesis that this redundant meter, or one equivalent to it, has a gross error.
GrossError grossErrorAt(const FitProblem& problem, const BalanceSolution& solution, int meter);

} // namespace retort
