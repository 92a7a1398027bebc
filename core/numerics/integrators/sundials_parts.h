#pragma once

#include "numerics/integrators/integrator.h"

#include <sundials/sundials_linearsolver.h>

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

/// Throws std::runtime_error if a function of SUNDIALS has returned a flag of failure.
void require(int flag);

/// The linear solver of CVODES and IDAS, for a dense or a sparse matrix of this pattern. The caller frees it, and its
/// arguments must outlive it. It differs from the solvers of SUNDIALS in two ways:
/// - It chooses its pivots anew at each factorisation. SUNDIALS keeps KLU's first ones, and fails if one becomes zero.
/// - It scales each unknown by its tolerance at `states`. Otherwise the pivot of a tiny state may be taken from the
///   row of a large one, whose rounding error then swamps it.
SUNLinearSolver makeLinearSolver(const Sparsity& sparsity, const Tolerances& tolerances, N_Vector states,
                                 SUNContext context);

/// The functions that CVODES and IDAS both have, under different names.
struct SolverFunctions {
    void* (*create)(SUNContext context);
    void (*destroy)(void** memory);
    int (*lastStep)(void* memory, double* length);
    int (*denseOutput)(void* memory, double elapsed, int derivative, N_Vector out);
    int (*errorWeights)(void* memory, N_Vector out);
    int (*localErrors)(void* memory, N_Vector out);
};

/// The solver itself sees only the time `elapsed` since the last restart, which was at `origin`.
class BdfIntegrator : public Integrator {
public:
    BdfIntegrator(const BdfIntegrator&) = delete;
    BdfIntegrator& operator=(const BdfIntegrator&) = delete;

    StepOutcome step(double stopTime) final;
    void setTolerances(const Tolerances& given) override { tolerances = given; }
    double time() const final { return time_; }
    double lastStep() const final;
    std::span<const double> states() const final { return valuesOf(stateVector.get()); }
    void interpolate(double time, std::span<double> out) const final;
    int leastAccurateState() const final;

protected:
    BdfIntegrator(OdeSystem& solved, Tolerances given, SolverFunctions functions);

    /// Lets the solver take one step, to `stopTime` at most, which is the elapsed time `stop`. It calls recordStep.
    virtual StepOutcome advance(double stop, double stopTime) = 0;

    /// Moves the time on. False once the steps have barely moved it for so long that there must be a singularity.
    bool recordStep(double newElapsed, double stopTime, bool hasReachedStop);
    void resetTo(double time, std::span<const double> states);
    Owned<N_Vector> makeVector() const;

    /// Stores df/dx in `out`, with `shift` subtracted from its first `shiftedRows` diagonal entries.
    void storeJacobian(double at, N_Vector states, SUNMatrix out, double shift = 0, int shiftedRows = 0);

    /// The solver's callback for the error weights. Its user data must be a pointer to this base class.
    static int weights(N_Vector states, N_Vector out, void* integrator);

    OdeSystem& system;
    Tolerances tolerances;
    double origin = 0;
    double elapsed = 0;
    // In the order of their creation, so that each is released before those that it depends on.
    Owned<SUNContext> context;
    Owned<N_Vector> stateVector;
    Owned<SUNMatrix> matrix;
    Owned<SUNLinearSolver> linearSolver;
    Owned<void*> memory;

private:
    SolverFunctions functions_;
    Owned<N_Vector> scratch_;
    std::vector<double> entries_;
    double time_ = 0;
    int stalledSteps_ = 0;
};

} // namespace retort::sundials
