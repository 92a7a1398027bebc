#pragma once

#include "analyses/reconciliation/balance_study.h"

// The parts of a reconciliation's result. All but the words need balances that were closed.
namespace retort {

struct ReconcileReport {
    BalanceStudy study;
    Measurements given; ///< Those of the study, or of one row of its history.
    Reconciliation found;
    Flowsheet flowsheet;
    bool compensates = false;
    bool isRobust = false;

    const std::vector<Meter>& meters() const { return found.measurements.meters; }
    const Estimate& estimateOf(int meter) const { return found.last.estimates[meters()[meter].quantity]; }
    bool isAccused(int meter) const;

    /// An outlier smears over the z of its neighbours, so where a robust fit has found one, that decides.
    bool fails(int meter) const { return found.last.fails(meter) && (!isRobust || found.accusations.empty()); }
    bool isSuspect(int meter) const { return isAccused(meter) || fails(meter); }

    /// An accused meter's bias: as all the others tell it, or else as it was when the meter was blamed.
    MeterTest biasOf(int meter) const;

    /// Its reading less its bias, if it is compensated; otherwise NaN.
    double compensatedReading(int meter) const;
};

void addReconcileTables(Result& result, const ReconcileReport& report);
void addReconcileWords(Result& result, const ReconcileReport& report);

/// With what a click on them offers, and the buttons.
void addReconcileFigures(Result& result, const std::shared_ptr<const ReconcileReport>& report);

/// The incidence matrix and what it tells, if there are free parameters that decide the measurements.
void addBlackBoxViews(Result& result, const ReconcileReport& report);

} // namespace retort
