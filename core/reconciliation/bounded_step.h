#pragma once

#include "reconciliation/fit_problem.h"
#include "support/monitor.h"

namespace retort {

/// For each unknown that is held at a bound, 1 for the upper and -1 for the lower.
using HeldBounds = std::map<int, int>;

/// Rows and bounds that cannot all hold.
struct Conflict {
    std::vector<int> rows;
    HeldBounds bounds;
};

struct BoundedStep {
    Vector unknowns; ///< After the step.
    Vector errors;
    HeldBounds held;                 ///< Those that press.
    std::vector<Conflict> conflicts; ///< The step passes over one row of each.
    bool isSettled = true;           ///< False if the search for the bounds that hold gave up.
};

/// An Adjustment that keeps the unknowns inside their bounds, by an active set that starts from `held`.
BoundedStep boundedStep(const FitProblem& problem, const Vector& unknowns, const std::vector<SparseRow>& rows,
                        int errorCount, HeldBounds held, const Monitor& monitor);

} // namespace retort
