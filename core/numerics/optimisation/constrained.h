#pragma once

#include "numerics/optimisation/slsqp.h"

namespace retort {

struct ConstrainedProblem {
    RowEvaluator evaluate;
    int equalities = 0; ///< No more than there are unknowns.
    std::vector<Range> bounds;
    Vector scales; ///< What counts as a large change of each unknown.
};

struct Optimum {
    Vector point;
    double cost = 0;
    /// The active constraints, ascending. With n unknowns, 2j is the lower bound of unknown j, 2j + 1 its upper bound,
    /// and 2n + i inequality i.
    std::vector<int> active;
};

/// Newton's method on the Karush-Kuhn-Tucker (KKT) conditions, from the solution of a nearby problem. The result is
/// exact to rounding error.
std::optional<Optimum> minimiseNear(const ConstrainedProblem& problem, const Optimum& neighbour);

/// A local minimum from a guess that may be far off and infeasible, by SLSQP and then Newton's method.
std::optional<Optimum> minimiseFrom(const ConstrainedProblem& problem, const Vector& guess);

} // namespace retort
