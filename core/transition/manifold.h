#pragma once

#include "numerics/linear/linear_solver.h"
#include "support/monitor.h"
#include "transition/plant.h"

namespace retort {

/// A steady state, with an orthonormal basis of the tangent space of the steady states there: one direction per input.
struct Chart {
    Vector position;
    Matrix directions;
};

/// The steady states of a plant at all values of its inputs. Arc length along them stays regular at a fold.
class Manifold {
public:
    explicit Manifold(Plant plant) : plant_(std::move(plant)) {}

    /// The chart at the steady state nearest to a good guess.
    std::optional<Chart> chartNear(const Vector& guess);

    /// Moves by `offset` along the directions of the chart, which are transported with it.
    std::optional<Chart> walk(Chart chart, const Vector& offset);

private:
    std::optional<Chart> project(const Vector& guess, const Matrix& directions);

    Plant plant_;
    LinearSolver solver_;
    Vector values_;
    Matrix jacobian_;
};

/// Steady states in small steps from `start` to `target`, through folds too. It is the shortest of a few curves, and
/// empty if none of them joins the two. Throws Cancelled.
std::vector<Vector> findRoute(const Plant& plant, const Vector& start, const Vector& target, const Monitor& monitor);

} // namespace retort
