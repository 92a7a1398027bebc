#include "reconciliation/fit_search.h"

#include "reconciliation/start_values.h"

namespace retort {
namespace {

constexpr int mostStarts = 16;
constexpr int startsCompared = 5;
constexpr int mostUnknownsCompared = 400;
/// Objectives that differ by less fit the data about equally: their likelihoods are within a factor of e^2.
constexpr double insignificantObjective = 4;

/// The units that have stopped though no meter says so.
std::ptrdiff_t unseenStopsIn(const FitProblem& problem, const BestFit& fit) {
    return std::ranges::count_if(fit.idleBalances, [&problem](int row) {
        return std::ranges::none_of(problem.system().columnsOf(row), [&problem](int unknown) {
            const Meter* meter = problem.meterOn(unknown);
            return meter != nullptr && std::abs(meter->value) < 4 * meter->sigma;
        });
    });
}

/// An earlier start is nearer to what the user has said, and wins unless a later one is clearly better. Stopping a unit
/// rids the fit of its balances, and is the last resort.
bool beats(const FitProblem& problem, const BestFit& later, const BestFit& earlier) {
    if (!later.isClosed() || !earlier.isClosed()) {
        return later.outcome > earlier.outcome;
    }
    if (unseenStopsIn(problem, later) != unseenStopsIn(problem, earlier)) {
        return unseenStopsIn(problem, later) < unseenStopsIn(problem, earlier);
    }
    const double gain = earlier.objective - later.objective;
    return gain > insignificantObjective || (later.outcome > earlier.outcome && gain > -1e-3);
}

BestFit withRivals(BestFit best, const std::vector<BestFit>& all) {
    for (const BestFit& other : all) {
        if (other.outcome == FitOutcome::Converged && other.idleBalances == best.idleBalances &&
            other.objective < best.objective + insignificantObjective) {
            best.rivals.push_back(other.point.unknowns);
        }
    }
    return best;
}

} // namespace

BestFit findBestFit(const FitProblem& problem, const Vector* earlier, bool trustsEarlier, const Monitor& monitor) {
    FirstClosing closing;
    if (problem.isLinear()) {
        return searchFrom(problem, startValues(problem, 0), closing, monitor);
    }
    const bool compares =
        !(earlier != nullptr && trustsEarlier) && problem.system().unknownCount() <= mostUnknownsCompared;
    std::vector<BestFit> fits;
    std::size_t best = 0;
    for (int number = earlier == nullptr ? 0 : -1; number < mostStarts; ++number) {
        closing.eases = number >= 0 && number % 4 != 1;
        fits.push_back(searchFrom(problem, number < 0 ? *earlier : startValues(problem, number), closing, monitor));
        best = beats(problem, fits.back(), fits[best]) ? fits.size() - 1 : best;
        for (const int row : fits.back().idleBalances) {
            closing.kept.insert(problem.system().columnsOf(row).front());
        }
        const bool isDoubtful =
            (number < 0 && !trustsEarlier) || (number < 2 && unseenStopsIn(problem, fits[best]) > 0);
        const bool hasSeenEnough = compares ? number + 1 >= startsCompared : !isDoubtful;
        if (!fits.back().conflicts.empty()) {
            return fits.back();
        }
        if (hasSeenEnough && fits[best].outcome >= FitOutcome::Stalled) {
            break;
        }
    }
    return withRivals(fits[best], fits);
}

} // namespace retort
