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

    /// Where they are not finite, the lane's own system is asked.
    virtual void rates(const Lanes& time, std::span<const Lanes> states, std::span<Lanes> out) = 0;
    virtual void jacobian(const Lanes& time, std::span<const Lanes> states, std::span<Lanes> entries) = 0;
};

/// Rosenbrock integrators that try their steps together, one in each lane. Each has its own time and step length, and
/// gives exactly the numbers of makeRosenbrock. On x86-64 it needs AVX2.
class RosenbrockLanes {
public:
    virtual ~RosenbrockLanes() = default;

    /// The lane must be free, and is so again once the integrator is gone. That must be before this is.
    virtual std::unique_ptr<Integrator> integratorIn(int lane, OdeSystem& own, const Tolerances& tolerances) = 0;

    /// One try at a step, for each integrator that is not ready.
    virtual void attempt() = 0;
};

std::unique_ptr<RosenbrockLanes> makeRosenbrockLanes(LaneSystem& system, const Sparsity& sparsity);

} // namespace retort
