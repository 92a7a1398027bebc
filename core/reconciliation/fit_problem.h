#pragma once

#include "reconciliation/adjustment.h"
#include "reconciliation/balance_system.h"
#include "reconciliation/measurements.h"

namespace retort {

/// Balances and measurements together, and the rows of an Adjustment for them. Both must outlive it.
class FitProblem {
public:
    /// Throws InputError as ErrorFactor does.
    FitProblem(const BalanceSystem& system, const Measurements& measurements);

    const BalanceSystem& system() const { return system_; }
    const std::vector<Meter>& meters() const { return measurements_.meters; }
    const ErrorFactor& errorFactor() const { return errorFactor_; }
    bool isLinear() const;

    /// The most exact meter in use that reads this unknown itself; null if there is none.
    const Meter* meterOn(int unknown) const { return direct_[unknown]; }

    /// As usualValues gives them.
    const Vector& usual() const { return usual_; }

    /// The size of each unknown, which is never zero.
    Vector scalesAt(const Vector& unknowns) const;

    /// The first balance or measured row that is not finite; -1 if there is none.
    int faultyRow(const Linearisation& point) const;

    /// The linear balances whose terms are all zero here, though nonlinear ones multiply by their unknowns: units
    /// without flow, whose other balances then hold whatever is measured.
    std::vector<int> idleBalances(const Linearisation& point) const;

    /// The independent errors that the point gives the meters. Their squares sum to the objective.
    Vector errorsAt(const Linearisation& point) const;

    /// The balances, for an Adjustment with so many errors, of which the meters' come first.
    std::vector<SparseRow> balanceRows(const Linearisation& point, int errorCount) const;

    /// The same, followed by a row for each meter in use.
    std::vector<SparseRow> rows(const Linearisation& point, int errorCount) const;

    /// A meter's reading as a function of the step and the errors.
    SparseRow readingOf(const Linearisation& point, int meter, const Vector& scales) const;

private:
    const BalanceSystem& system_;
    const Measurements& measurements_;
    ErrorFactor errorFactor_;
    std::vector<const Meter*> direct_;
    std::vector<int> usedRows_;
    Vector usual_;
    Vector leastScales_;
};

} // namespace retort
