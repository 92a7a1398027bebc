#pragma once

#include "numerics/linear/matrix.h"
#include "support/basics.h"

#include <functional>
#include <optional>

namespace retort {

struct ConstrainedProblem {
    /// The cost, then what must be zero, then what must not be positive; with one gradient a row. False where they are
    /// not defined. It must not throw.
    std::function<bool(const Vector& point, Vector& values, Matrix& gradients)> evaluate;
    int equalities = 0; ///< No more than there are unknowns.
    std::vector<Range> bounds;
    Vector scales; ///< What counts as a large change of each unknown.
};

struct Optimum {
    Vector point;
    double cost = 0;
    /// What holds it back, rising. With n unknowns, 2j is the low bound of unknown j, 2j + 1 its high one, and 2n + i
    /// inequality i.
    std::vector<int> active;
};

/// Newton's method on the conditions of optimality, from a solution of a problem close by. It is exact to rounding.
std::optional<Optimum> minimiseNear(const ConstrainedProblem& problem, const Optimum& neighbour);

/// A local minimum from a guess that may be far off and infeasible, by SLSQP and then Newton's method.
std::optional<Optimum> minimiseFrom(const ConstrainedProblem& problem, const Vector& guess);

} // namespace retort
