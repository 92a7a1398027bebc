#pragma once

#include "analyses/reconciliation/balance_study.h"

namespace retort {

/// The study's measurements with the readings of one row of its data. A meter without one is set aside.
Measurements measurementsInRow(const BalanceStudy& study, int row);

/// The row that `row` asks for, or else the last that has readings. Throws InputError.
int shownRowOf(const Options& options, const BalanceStudy& study);

/// Reconciles each row, and puts the trends in front of a result that tells of one.
void addHistory(Result& result, const Request& request, const BalanceStudy& study, ReconciliationOptions options);

} // namespace retort
