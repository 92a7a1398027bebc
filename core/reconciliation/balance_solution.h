#pragma once

#include "reconciliation/fit_search.h"

namespace retort {

enum class VariableClass { Redundant, Nonredundant, Observable, Unobservable };

struct Estimate {
    VariableClass kind = VariableClass::Unobservable;
    double value = notANumber;
    double sigma = notANumber;
};

/// The measurement test of one meter. Whatever cannot be determined is NaN.
struct MeterTest {
    double z = notANumber; ///< Positive if the meter reads high. Only a redundant meter has one.
    /// Its bias if it is the only faulty meter. For a meter that is set aside, the other meters determine it.
    double bias = notANumber;
    double biasSigma = notANumber;
    int equivalentTo = -1; ///< The first meter of its equivalent set, whose gross errors cannot be told apart.
};

/// The reconciled solution for one set of measurements, with the classification, standard deviations and tests.
struct BalanceSolution {
    BestFit fit;
    std::vector<Estimate> estimates; ///< For each quantity. Empty if the balances could not be closed.
    std::vector<MeterTest> tests;    ///< For each meter.
    int redundancy = 0;
    int activeBoundCount = 0; ///< Only independent ones. Each adds a degree of freedom to the global test.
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

    std::vector<int> equivalentsOf(int meter) const;
};

/// Classifies the variables and tests the meters, on the linearisation at the fit. Throws Cancelled.
BalanceSolution balanceSolutionOf(const FitProblem& problem, BestFit fit, double confidence, const Monitor& monitor);

// The messages about a fit, in the model's own names.
std::optional<Diagnostic> fitFailureOf(const FitProblem& problem, const BestFit& fit);
Warnings fitWarningsOf(const BalanceSystem& system, const BalanceSolution& solution);

/// "'F1 = F2' (line 4) and 'F2 = F3' (line 5)".
std::string balancesText(const BalanceSystem& system, const std::vector<int>& rows);

} // namespace retort
