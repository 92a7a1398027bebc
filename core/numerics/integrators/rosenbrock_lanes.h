#pragma once

#include "numerics/integrators/integrator.h"
#include "numerics/lanes.h"

namespace retort {

/// Several systems with the same equations, evaluated together.
class LaneSystem {
public:
    virtual ~LaneSystem() = default;

    /// Called at each restart of a lane, when its own system may have changed.
    virtual void refresh(int lane) = 0;

    /// A lane whose rates are not finite is evaluated again by its own OdeSystem.
    virtual void rates(const Lanes& time, std::span<const Lanes> states, std::span<Lanes> out) = 0;
    virtual void jacobian(const Lanes& time, std::span<const Lanes> states, std::span<Lanes> entries) = 0;
};

/// Rosenbrock integrators that try their steps together, one in each lane. Each has its own time and step length, and
/// gives exactly the numbers of makeRosenbrock. On x86-64 it needs AVX2.
class RosenbrockLanes {
public:
    virtual ~RosenbrockLanes() = default;

    /// The lane must be free, and is free again once the integrator is destroyed. This object must outlive it.
    virtual std::unique_ptr<Integrator> integratorIn(int lane, OdeSystem& own, const Tolerances& tolerances) = 0;

    /// Makes one attempt at a step for every integrator that is waiting for one.
    virtual void attempt() = 0;
};

std::unique_ptr<RosenbrockLanes> makeRosenbrockLanes(LaneSystem& system, const Sparsity& sparsity);

} // namespace retort
