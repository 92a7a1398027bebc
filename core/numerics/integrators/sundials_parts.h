#pragma once

#include "numerics/integrators/integrator.h"

#include <sundials/sundials_linearsolver.h>

#include <functional>

// What the integrators on CVODES and on IDAS have in common.
namespace retort::sundials {

template <class Pointer>
using Owned = std::shared_ptr<std::remove_pointer_t<Pointer>>;

template <class Handle, class Release>
std::shared_ptr<Handle> owned(Handle* handle, Release release) {
    if (handle == nullptr) {
        throw std::bad_alloc();
    }
    return {handle, release};
}

std::span<double> valuesOf(N_Vector vector);

/// Throws std::runtime_error for a flag that tells of a failure.
void require(int flag);

/// Time since the last restart, as the solver counts it, and as the system does.
struct Clock {
    double origin = 0;
    double elapsed = 0;
    double time = 0;
    int stalledSteps = 0;

    /// Moves there without a step if `stopTime` is within rounding.
    bool skipsTo(double stopTime);

    /// Takes note of a step, and returns whether steps have barely moved time for so long that it means a singularity.
    bool stallsAt(double newElapsed, double stopTime, bool hasReachedStop);
};

/// Declared in the order of their making; each is released before those it depends on.
struct Workspace {
    Workspace(OdeSystem& solved, Tolerances given);
    Workspace(const Workspace&) = delete;
    Workspace& operator=(const Workspace&) = delete;

    /// The weights of the errors of these values, by the present tolerances.
    void weigh(N_Vector values, N_Vector weights) const;

    Owned<N_Vector> makeVector() const;

    /// Evaluates the system's Jacobian into `entries`.
    void evaluateJacobian(double elapsed, N_Vector at);
    void storeJacobian(SUNMatrix out) const;

    /// The states at a time within the last step. `denseOutput` puts those at an elapsed time into its vector, if it
    /// can.
    void interpolate(double time, double lastStep, const std::function<bool(double, N_Vector)>& denseOutput,
                     std::span<double> out) const;

    /// The state with the largest product of its weight and its error.
    static int worstOf(N_Vector weights, N_Vector errors);

    OdeSystem& system;
    Tolerances tolerances;
    bool isSparse;
    std::vector<double> entries;
    Clock clock;
    Owned<SUNContext> context;
    Owned<N_Vector> states;
    Owned<N_Vector> scratch;
    Owned<SUNMatrix> matrix;
    Owned<SUNLinearSolver> linearSolver;
};

} // namespace retort::sundials
