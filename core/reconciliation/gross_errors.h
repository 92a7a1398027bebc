#pragma once

#include "reconciliation/closure.h"

namespace retort {

enum class Objective { LeastSquares, Huber, Welsch };

struct ReconciliationOptions {
    double confidence = 0.95;
    bool eliminates = false;
    Objective objective = Objective::LeastSquares;
    /// A solution for similar measurements, such as those of another moment. No other start is tried while it serves.
    std::optional<Vector> start;
};

/// Meters that are blamed together, since they cannot be told apart.
struct Accusation {
    std::vector<int> meters;
    std::vector<MeterTest> tests; ///< Theirs, when they were blamed.
    double chi2 = 0;              ///< Before.
    /// Other meters whose fault would explain the data nearly as well.
    std::vector<int> runnersUp;
};

struct Reconciliation {
    Closure first; ///< With every meter that was given in use.
    /// After any elimination. With a robust objective the estimates are its own, and the tests those of least squares.
    Closure last;
    Measurements measurements; ///< As they are in `last`.
    std::vector<Accusation> accusations;
};

/// Throws Cancelled, and InputError as ErrorFactor does.
Reconciliation reconcile(const BalanceSystem& system, Measurements measurements, const ReconciliationOptions& options,
                         const Monitor& monitor = {});

/// Blames a redundant meter and its twins.
Accusation accusationOf(const FitProblem& problem, const Closure& closure, int meter);

} // namespace retort
