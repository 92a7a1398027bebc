#pragma once

#include "reconciliation/fit_search.h"

namespace retort {

enum class VariableClass { Redundant, Nonredundant, Observable, Unobservable };

struct Estimate {
    VariableClass kind = VariableClass::Unobservable;
    double value = notANumber;
    double sigma = notANumber;
};

/// What cannot be known is NaN.
struct MeterTest {
    double z = notANumber; ///< Positive if the meter reads high. Only a redundant meter has one.
    /// What it reads too much, if it is the faulty one; for one that is set aside, as the others tell.
    double bias = notANumber;
    double biasSigma = notANumber;
    int twinOf = -1; ///< The first of the meters that cannot be told from it, itself included.
};

/// The balances closed for one set of measurements, with the classes, uncertainties and tests.
struct Closure {
    BestFit fit;
    std::vector<Estimate> estimates; ///< One a quantity. Empty if the balances could not be closed.
    std::vector<MeterTest> tests;    ///< One a meter.
    int redundancy = 0;
    int pressingBounds = 0; ///< Those that are independent. Each adds a degree of freedom to the global test.
    double chi2Limit = notANumber;
    double zLimit = notANumber;
    std::vector<int> dependentBalances;
    Warnings warnings;
    std::optional<Diagnostic> failure;

    bool failsGlobalTest() const { return fit.objective > chi2Limit; }
    bool fails(int meter) const { return std::abs(tests[meter].z) > zLimit; }

    /// The meter with the largest z; -1 if none has one.
    int worstMeter() const;
    bool hasFailingMeter() const { return worstMeter() >= 0 && fails(worstMeter()); }

    std::vector<int> twinsOf(int meter) const;
};

Closure closureOf(const FitProblem& problem, BestFit fit, double confidence, const Monitor& monitor);

} // namespace retort
