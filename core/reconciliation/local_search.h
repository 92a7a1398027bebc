#pragma once

#include "reconciliation/bounded_step.h"

namespace retort {

/// From the worst to the best.
enum class FitOutcome {
    Undefined,  ///< A row has no value at the start.
    Open,       ///< The balances could not be closed.
    Unfinished, ///< They hold, but the objective was still falling.
    Stalled,    ///< They hold and no step lowers the objective, though its slopes say that one should.
    Converged,
};

struct BestFit {
    FitOutcome outcome = FitOutcome::Undefined;
    Linearisation point;
    double objective = infinity;
    HeldBounds held;
    std::vector<int> idleBalances;
    std::vector<Conflict> conflicts; ///< Among linear balances, so that no start can close them.
    std::vector<Vector> rivals;      ///< What other starts led to, with nearly the same objective.

    bool isClosed() const { return outcome >= FitOutcome::Unfinished; }
};

/// How nonlinear balances are first closed.
struct FirstClosing {
    bool eases = false; ///< They are tightened step by step.
    std::set<int> kept; ///< These unknowns hardly move meanwhile, which keeps a unit's flow from stopping.
};

/// The nearest minimum. Throws Cancelled.
BestFit searchFrom(const FitProblem& problem, const Vector& start, const FirstClosing& closing, const Monitor& monitor);

/// How far a balance is from closing, as a share of its terms.
double imbalanceOf(const FitProblem& problem, const Linearisation& point, int row, const Vector& scales);

} // namespace retort
