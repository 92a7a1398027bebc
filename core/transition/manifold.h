#pragma once

#include "numerics/linear/linear_solver.h"
#include "support/monitor.h"
#include "transition/plant.h"

#include <optional>

namespace retort {

/// A steady state, with orthonormal directions along the steady states around it: one a handle.
struct Chart {
    Vector position;
    Matrix directions;
};

/// The steady states of a plant at all values of its handles. Lengths along it mean the same at a fold as elsewhere.
class Manifold {
public:
    explicit Manifold(Plant plant) : plant_(std::move(plant)) {}

    /// At the steady state nearest to a guess that is close to one.
    std::optional<Chart> chartNear(const Vector& guess);

    /// Goes so far along each of the chart's directions, which are carried along.
    std::optional<Chart> walk(Chart chart, const Vector& offset);

private:
    std::optional<Chart> project(const Vector& guess, const Matrix& directions);

    Plant plant_;
    LinearSolver solver_;
    Vector values_;
    Matrix slopes_;
};

/// Steady states in small steps from `start` to `target`, through folds too. It is the shortest of a few curves, and
/// empty if none of them joins the two. Throws Cancelled.
std::vector<Vector> findRoute(const Plant& plant, const Vector& start, const Vector& target, const Monitor& monitor);

} // namespace retort
