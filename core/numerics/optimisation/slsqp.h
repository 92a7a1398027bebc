#pragma once

#include "numerics/linear/matrix.h"
#include "support/basics.h"

#include <functional>

namespace retort {

/// Gives the cost, then what must be zero, then what must not be positive; with one gradient a row. False where they
/// are not defined. It must not throw.
using RowEvaluator = std::function<bool(const Vector& point, Vector& values, Matrix& gradients)>;

/// A problem for NLopt's SLSQP, which starts from a unit Hessian: unknowns and rows should be of size 1.
struct SlsqpProblem {
    RowEvaluator evaluate;
    std::vector<Range> bounds;
    int equalities = 0;
    int inequalities = 0;
    int mostEvaluations = 300;
    double rowTolerance = 1e-8;
    double stepTolerance = 1e-9;
    double costTolerance = 0;
    std::function<bool()> shouldStop = [] { return false; };
};

/// Moves `point` to the best that was found, and tells whether the method came to rest.
bool runSlsqp(const SlsqpProblem& problem, Vector& point);

} // namespace retort
