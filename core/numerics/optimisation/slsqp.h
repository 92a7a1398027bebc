#pragma once

#include "numerics/linear/matrix.h"
#include "support/basics.h"

#include <functional>
#include <optional>

namespace retort {

/// Evaluates the rows of a problem: the cost, then the equalities h = 0, then the inequalities g <= 0. Each row of
/// `gradients` is one gradient. Returns false where they are not defined, and must not throw.
using RowEvaluator = std::function<bool(const Vector& point, Vector& values, Matrix& gradients)>;

/// The values and gradients of a RowEvaluator at the latest point, which optimisers often ask for several times.
struct CachedRows {
    std::optional<Vector> point;
    bool isDefined = false;
    bool isFinite = false; ///< The rows are defined, and all their numbers are finite.
    Vector values;
    Matrix gradients;

    /// Evaluates at `next`, unless that is the latest point. Returns whether it was a new point with finite values.
    bool update(const RowEvaluator& evaluate, const Vector& next) {
        if (point && *point == next) {
            return false;
        }
        point = next;
        isDefined = evaluate(next, values, gradients);
        isFinite = isDefined && values.allFinite() && gradients.allFinite();
        return isFinite;
    }
};

/// A problem for NLopt's sequential quadratic programming method, SLSQP. That starts from a unit Hessian, so unknowns
/// and rows should be of order 1.
struct SlsqpProblem {
    RowEvaluator evaluate;
    std::vector<Range> bounds;
    int equalities = 0;
    int inequalities = 0;
    int maxEvaluations = 300;
    double rowTolerance = 1e-8;
    double stepTolerance = 1e-9;
    double costTolerance = 0;
    std::function<bool()> shouldStop = [] { return false; };
};

/// Moves `point` to the best that was found, and returns whether the method converged.
bool runSlsqp(const SlsqpProblem& problem, Vector& point);

} // namespace retort
