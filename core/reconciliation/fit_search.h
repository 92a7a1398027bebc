#pragma once

#include "reconciliation/fit_problem.h"
#include "support/monitor.h"

// The search for the best fit: one bounded step, a local search of such steps, and several local searches.
namespace retort {

/// The active set: for each unknown at a bound, 1 for the upper and -1 for the lower.
using ActiveBounds = std::map<int, int>;

/// Rows and bounds that cannot all hold.
struct Conflict {
    std::vector<int> rows;
    ActiveBounds bounds;
};

struct BoundedStep {
    Vector unknowns; ///< After the step.
    Vector errors;
    ActiveBounds active;             ///< The bounds with a positive multiplier.
    std::vector<Conflict> conflicts; ///< The step ignores one row of each.
    bool hasConverged = true;        ///< False if the active-set iteration reached its limit.
};

/// Solves an Adjustment within the bounds of the unknowns, by an active-set method that starts from `active`.
BoundedStep boundedStep(const FitProblem& problem, const Vector& unknowns, const std::vector<SparseRow>& rows,
                        int errorCount, ActiveBounds active, const Monitor& monitor);

/// From the worst to the best.
enum class FitOutcome {
    Undefined,  ///< A row has no value at the start.
    Infeasible, ///< The balances could not be closed.
    Unfinished, ///< The balances hold, but the objective was still falling.
    Stalled,    ///< The balances hold and no step lowers the objective, though its gradient is not zero.
    Converged,
};

struct BestFit {
    FitOutcome outcome = FitOutcome::Undefined;
    Linearisation point;
    double objective = infinity;
    ActiveBounds active;
    std::vector<int> zeroFlowBalances;
    std::vector<Conflict> conflicts;    ///< Conflicts among linear balances, which no start can resolve.
    std::vector<Vector> otherSolutions; ///< The solutions from other starts that have nearly the same objective.

    bool isClosed() const { return outcome >= FitOutcome::Unfinished; }
};

/// How the search reaches its first feasible point.
struct RestorationOptions {
    bool usesPenalty = false; ///< Nonlinear balances start as penalties, which are tightened step by step.
    std::set<int> kept;       ///< These unknowns hardly move meanwhile, which keeps a unit's flow from falling to zero.
};

/// The local minimum that is reached from `start`. Throws Cancelled.
BestFit searchFrom(const FitProblem& problem, const Vector& start, const RestorationOptions& restoration,
                   const Monitor& monitor);

/// The least-squares fit that satisfies the balances. Nonlinear balances are solved from several starts. `earlier` is
/// tried first, and with `trustsEarlier` it is the only start if it converges. Throws Cancelled.
BestFit findBestFit(const FitProblem& problem, const Vector* earlier, bool trustsEarlier, const Monitor& monitor);

/// A balance's residual relative to the size of its terms.
double imbalanceOf(const FitProblem& problem, const Linearisation& point, int row, const Vector& scales);

} // namespace retort
