#pragma once

#include "analyses/reconciliation/balance_study.h"

// The parts of the kind `reconcile`.
namespace retort {

struct ReconcileReport {
    BalanceStudy study;
    Measurements given; ///< Those of the study, or of one row of its history.
    Reconciliation found;
    Flowsheet flowsheet;
    bool compensates = false;

    const std::vector<Meter>& meters() const { return found.measurements.meters; }
    const Estimate& estimateOf(int meter) const { return found.last.estimates[meters()[meter].quantity]; }

    /// A meter's reading less its bias if it is compensated, and otherwise NaN.
    double compensatedReading(int meter) const;
};

void addReconcileTables(Result& result, const ReconcileReport& report);
void addReconcileWords(Result& result, const ReconcileReport& report);

/// Also adds the buttons and the actions of a click. The balances must be closed.
void addReconcileFigures(Result& result, const std::shared_ptr<const ReconcileReport>& report);

/// The incidence matrix and what it tells, if free parameters determine the measurements.
void addBlackBoxViews(Result& result, const ReconcileReport& report);

/// The study's measurements with the readings of one row of its data. A meter without a reading is set aside.
Measurements measurementsInRow(const BalanceStudy& study, int row);

/// The row that the option `row` asks for, or else the last that has readings. Throws InputError.
int shownRowOf(const Options& options, const BalanceStudy& study);

/// Reconciles every row, and puts the trends before the rest of a result that describes one row.
void addHistory(Result& result, const Request& request, const BalanceStudy& study,
                const ReconciliationOptions& options);

} // namespace retort
