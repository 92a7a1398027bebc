#include "numerics/integrator.h"

#include <cvodes/cvodes.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunmatrix/sunmatrix_sparse.h>

#include <cmath>
#include <stdexcept>
#include <string>

namespace retort {
namespace {

/// Steps this many in a row that barely move time mean a singularity, not a transient.
constexpr int mostStalledSteps = 100;

std::span<double> valuesOf(N_Vector vector) {
    return {NV_DATA_S(vector), static_cast<std::size_t>(NV_LENGTH_S(vector))};
}

void require(int flag) {
    if (flag < 0) {
        throw std::runtime_error("the integrator could not be set up (CVODES flag " + std::to_string(flag) + ")");
    }
}

template <class Handle, class Release>
auto owned(Handle* handle, Release release) {
    if (handle == nullptr) {
        throw std::bad_alloc();
    }
    return std::shared_ptr<Handle>(handle, release);
}

template <class Pointer>
using Owned = std::shared_ptr<std::remove_pointer_t<Pointer>>;

Owned<SUNContext> makeContext() {
    SUNContext context = nullptr;
    require(SUNContext_Create(nullptr, &context));
    return owned(context, [](SUNContext handle) { SUNContext_Free(&handle); });
}

StepOutcome outcomeOf(int flag) {
    switch (flag) {
    case CV_RHSFUNC_FAIL:
    case CV_FIRST_RHSFUNC_ERR:
    case CV_REPTD_RHSFUNC_ERR:
    case CV_UNREC_RHSFUNC_ERR: return StepOutcome::RatesUndefined;
    case CV_TOO_MUCH_ACC: return StepOutcome::ToleranceTooTight;
    case CV_ERR_FAILURE: return StepOutcome::AccuracyNotMet;
    default: return flag < 0 ? StepOutcome::NoConvergence : StepOutcome::Advanced;
    }
}

struct Solver {
    OdeSystem* system = nullptr;
    std::vector<double> entries;
    bool isSparse = false;
    double origin = 0;
    double elapsed = 0;
    double time = 0;
    int stalledSteps = 0;

    // Declared in the order of their making; each is released before those it depends on.
    Owned<SUNContext> context = makeContext();
    Owned<N_Vector> states;
    Owned<N_Vector> scratch;
    Owned<SUNMatrix> matrix;
    Owned<SUNLinearSolver> linearSolver;
    Owned<void*> memory;

    Owned<N_Vector> makeVector() const {
        return owned(N_VNew_Serial(system->sparsity().size(), context.get()), N_VDestroy);
    }

    static int rates(double elapsed, N_Vector states, N_Vector out, void* self) {
        const Solver& solver = *static_cast<Solver*>(self);
        return solver.system->rates(solver.origin + elapsed, valuesOf(states), valuesOf(out)) ? 0 : 1;
    }

    static int jacobian(double elapsed, N_Vector states, N_Vector /*rates*/, SUNMatrix out, void* self,
                        N_Vector /*work1*/, N_Vector /*work2*/, N_Vector /*work3*/) {
        Solver& solver = *static_cast<Solver*>(self);
        const Sparsity& sparsity = solver.system->sparsity();
        solver.system->jacobian(solver.origin + elapsed, valuesOf(states), solver.entries);
        // An infinite slope, as of sqrt(h) in an empty tank, only has to be survived: it steers the iteration and
        // does not enter the solution.
        std::ranges::replace_if(
            solver.entries, [](double entry) { return !std::isfinite(entry); }, 0.0);
        if (solver.isSparse) {
            std::ranges::copy(sparsity.columnStarts, SUNSparseMatrix_IndexPointers(out));
            std::ranges::copy(sparsity.rows, SUNSparseMatrix_IndexValues(out));
            std::ranges::copy(solver.entries, SUNSparseMatrix_Data(out));
        } else {
            sparsity.forEachEntry([&](int entry, int row, int column) {
                SUNDenseMatrix_Column(out, column)[row] = solver.entries[entry];
            });
        }
        return 0;
    }
};

class Bdf final : public Integrator {
public:
    Bdf(OdeSystem& system, const Tolerances& tolerances);

    void restart(double time, std::span<const double> states, double firstStep) override;
    StepOutcome step(double stopTime) override;
    double time() const override { return solver_->time; }
    std::span<const double> states() const override { return valuesOf(solver_->states.get()); }
    void interpolate(double time, std::span<double> out) const override;
    int leastAccurateState() const override;

private:
    std::unique_ptr<Solver> solver_ = std::make_unique<Solver>();
};

Bdf::Bdf(OdeSystem& system, const Tolerances& tolerances) {
    Solver& solver = *solver_;
    const Sparsity& sparsity = system.sparsity();
    const int size = sparsity.size();
    SUNContext context = solver.context.get();
    solver.system = &system;
    solver.entries.resize(sparsity.entryCount());
    solver.isSparse = size >= smallestSparseSystem;
    solver.states = solver.makeVector();
    solver.scratch = solver.makeVector();
    N_VConst(0, solver.states.get());
    if (solver.isSparse) {
        solver.matrix = owned(SUNSparseMatrix(size, size, sparsity.entryCount(), CSC_MAT, context), SUNMatDestroy);
        solver.linearSolver = owned(SUNLinSol_KLU(solver.states.get(), solver.matrix.get(), context), SUNLinSolFree);
    } else {
        solver.matrix = owned(SUNDenseMatrix(size, size, context), SUNMatDestroy);
        solver.linearSolver = owned(SUNLinSol_Dense(solver.states.get(), solver.matrix.get(), context), SUNLinSolFree);
    }
    solver.memory = owned(CVodeCreate(CV_BDF, context), [](void* handle) { CVodeFree(&handle); });

    void* memory = solver.memory.get();
    require(CVodeSetErrFile(memory, nullptr));
    require(CVodeInit(memory, Solver::rates, 0, solver.states.get()));
    require(CVodeSetUserData(memory, &solver));
    std::ranges::copy(tolerances.absolute, valuesOf(solver.scratch.get()).begin());
    require(CVodeSVtolerances(memory, tolerances.relative, solver.scratch.get()));
    require(CVodeSetLinearSolver(memory, solver.linearSolver.get(), solver.matrix.get()));
    require(CVodeSetJacFn(memory, Solver::jacobian));
    // A kink in the rates can take many reductions of the step to pass.
    require(CVodeSetMaxErrTestFails(memory, 30));
    require(CVodeSetMaxConvFails(memory, 30));
    // Steps grow gently after a restart, so that a condition that flips straight back is seen.
    require(CVodeSetEtaMaxFirstStep(memory, 10));
}

void Bdf::restart(double time, std::span<const double> states, double firstStep) {
    Solver& solver = *solver_;
    std::ranges::copy(states, valuesOf(solver.states.get()).begin());
    solver.origin = time;
    solver.time = time;
    solver.elapsed = 0;
    solver.stalledSteps = 0;
    require(CVodeReInit(solver.memory.get(), 0, solver.states.get()));
    require(CVodeSetInitStep(solver.memory.get(), firstStep));
}

StepOutcome Bdf::step(double stopTime) {
    Solver& solver = *solver_;
    const double before = solver.elapsed;
    const double stop = stopTime - solver.origin;
    if (stop - before <= 8 * machineEpsilon * stop) {
        solver.time = stopTime;
        return StepOutcome::Advanced;
    }
    require(CVodeSetStopTime(solver.memory.get(), stop));
    const int flag = CVode(solver.memory.get(), stop, solver.states.get(), &solver.elapsed, CV_ONE_STEP);
    solver.time = flag == CV_TSTOP_RETURN ? stopTime : std::min(stopTime, solver.origin + solver.elapsed);
    solver.stalledSteps = solver.elapsed - before <= 8 * machineEpsilon * before ? solver.stalledSteps + 1 : 0;
    return flag >= 0 && solver.stalledSteps > mostStalledSteps ? StepOutcome::AccuracyNotMet : outcomeOf(flag);
}

void Bdf::interpolate(double time, std::span<double> out) const {
    const Solver& solver = *solver_;
    double lastStep = 0;
    CVodeGetLastStep(solver.memory.get(), &lastStep);
    const double elapsed = std::clamp(time - solver.origin, solver.elapsed - lastStep, solver.elapsed);
    const bool isInside = time < solver.time && lastStep > 0 &&
                          CVodeGetDky(solver.memory.get(), elapsed, 0, solver.scratch.get()) == CV_SUCCESS;
    std::ranges::copy(valuesOf(isInside ? solver.scratch.get() : solver.states.get()), out.begin());
}

int Bdf::leastAccurateState() const {
    const Solver& solver = *solver_;
    const Owned<N_Vector> weights = solver.makeVector();
    CVodeGetErrWeights(solver.memory.get(), weights.get());
    CVodeGetEstLocalErrors(solver.memory.get(), solver.scratch.get());
    N_VProd(weights.get(), solver.scratch.get(), solver.scratch.get());
    const std::span<double> shares = valuesOf(solver.scratch.get());
    const auto worst = std::ranges::max_element(shares, {}, [](double share) { return std::abs(share); });
    return static_cast<int>(worst - shares.begin());
}

} // namespace

std::unique_ptr<Integrator> makeBdf(OdeSystem& system, const Tolerances& tolerances) {
    return std::make_unique<Bdf>(system, tolerances);
}

} // namespace retort
