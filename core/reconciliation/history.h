#pragma once

#include "reconciliation/gross_errors.h"

namespace retort {

/// The reconciliation of one row of a history. The test is that of all meters, before any elimination.
struct RowOutcome {
    double chi2 = notANumber;
    double limit = notANumber;
    double redundancy = notANumber;
    std::vector<int> suspects;
    std::vector<double> reconciled;  ///< For each quantity. Empty if the row was not reconciled.
    std::vector<double> adjustments; ///< For each meter, reconciled less measured.
    std::optional<Diagnostic> failure;

    bool fails() const { return chi2 > limit; }
};

struct ReconciledHistory {
    std::vector<RowOutcome> rows;
    std::vector<int> suspectCounts; ///< For each meter, the number of rows in which it is suspect.
    int testedRows = 0;
    int failingRows = 0;
    bool exceedsChance = false; ///< More rows fail than chance explains, by three standard deviations.
    std::optional<int> onset;   ///< The first of five failing rows in succession.
    bool isCancelled = false;
};

/// Reconciles each row on its own, starting from the solution for `typical` so that threads do not affect the result.
ReconciledHistory reconcileHistory(const BalanceSystem& system, const Measurements& typical, int rowCount,
                                   const std::function<Measurements(int row)>& measurementsOf,
                                   ReconciliationOptions options, const Monitor& monitor);

} // namespace retort
