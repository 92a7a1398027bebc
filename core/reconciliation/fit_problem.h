#pragma once

#include "reconciliation/adjustment.h"
#include "reconciliation/balance_system.h"
#include "reconciliation/measurements.h"

namespace retort {

/// Minimise (y - x)' V^-1 (y - x) over the measured quantities x, subject to the balances. It builds the rows of an
/// Adjustment at any point. The system and the measurements must outlive it.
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

    /// A typical value of each unknown: its reading or guess, or else one inferred from its neighbours.
    const Vector& typical() const { return typical_; }

    /// The size of each unknown, which is never zero.
    Vector scalesAt(const Vector& unknowns) const;

    /// The first balance or measured row that is not finite; -1 if there is none.
    int faultyRow(const Linearisation& point) const;

    /// The mass balances of units without flow: linear balances whose terms are all zero, and whose unknowns are
    /// factors in nonlinear balances. Those then hold whatever is measured.
    std::vector<int> zeroFlowBalances(const Linearisation& point) const;

    /// The normalised errors e of the meters at this point. Their squares sum to the objective.
    Vector errorsAt(const Linearisation& point) const;

    /// The linearised balances, for an Adjustment with `errorCount` errors, of which those of the meters come first.
    std::vector<SparseRow> balanceRows(const Linearisation& point, int errorCount) const;

    /// The same, followed by a row for each meter in use.
    std::vector<SparseRow> rows(const Linearisation& point, int errorCount) const;

    /// The linearised problem, with any `constraints` on the step.
    Adjustment adjustmentAt(const Linearisation& point, const std::vector<SparseRow>& constraints = {}) const;

    /// The residuals of the balances at the raw readings; NaN for a balance with an unmeasured unknown.
    Vector measuredImbalances() const;

    /// A meter's reading as a function of the step and the errors.
    SparseRow readingOf(const Linearisation& point, int meter, const Vector& scales) const;

private:
    const BalanceSystem& system_;
    const Measurements& measurements_;
    ErrorFactor errorFactor_;
    std::vector<const Meter*> direct_;
    std::vector<int> usedRows_;
    Vector typical_;
    Vector leastScales_;
};

} // namespace retort
