#include "reconciliation/history.h"

#include "support/parallel.h"

namespace retort {
namespace {

constexpr int lastingFailure = 5;

RowOutcome rowOutcomeOf(const Reconciliation& found) {
    if (found.last.failure) {
        return {.failure = found.last.failure};
    }
    const BalanceSolution& first = found.first;
    RowOutcome outcome{first.fit.objective, first.chi2Limit, static_cast<double>(first.redundancy)};
    for (const GrossError& grossError : found.grossErrors) {
        std::ranges::copy(grossError.meters, std::back_inserter(outcome.suspects));
    }
    if (outcome.suspects.empty() && outcome.fails() && first.hasFailingMeter()) {
        outcome.suspects = first.equivalentsOf(first.worstMeter());
    }
    std::ranges::transform(found.last.estimates, std::back_inserter(outcome.reconciled), &Estimate::value);
    std::ranges::transform(found.measurements.meters, std::back_inserter(outcome.adjustments),
                           [&outcome](const Meter& meter) { return outcome.reconciled[meter.quantity] - meter.value; });
    return outcome;
}

} // namespace

ReconciledHistory reconcileHistory(const BalanceSystem& system, const Measurements& typical, int rowCount,
                                   const std::function<Measurements(int row)>& measurementsOf,
                                   ReconciliationOptions options, const Monitor& monitor) {
    const BestFit fit = findBestFit(FitProblem(system, typical), nullptr, false, monitor);
    options.start = fit.isClosed() ? std::optional(fit.point.unknowns) : std::nullopt;
    ReconciledHistory history{std::vector<RowOutcome>(rowCount), std::vector<int>(typical.meters.size())};
    const auto reconcileRow = [&](int row, const Monitor& own) {
        try {
            history.rows[row] = rowOutcomeOf(reconcile(system, measurementsOf(row), options, own.withoutProgress()));
        } catch (const Cancelled&) {
            history.rows[row] = {};
        }
    };
    history.isCancelled = !forEachInParallel(fit.conflicts.empty() ? rowCount : 0, monitor, reconcileRow);
    for (const RowOutcome& outcome : history.rows) {
        history.testedRows += outcome.limit > 0 ? 1 : 0;
        history.failingRows += outcome.fails() ? 1 : 0;
        std::ranges::for_each(outcome.suspects, [&history](int meter) { ++history.suspectCounts[meter]; });
    }
    const double expected = (1 - options.confidence) * history.testedRows;
    history.exceedsChance = history.failingRows > expected + 3 * std::sqrt(expected * options.confidence);
    if (const auto run = std::ranges::search_n(history.rows, lastingFailure, true, {}, &RowOutcome::fails)) {
        history.onset = static_cast<int>(run.begin() - history.rows.begin());
    }
    return history;
}

} // namespace retort
