#include "numerics/integrators/sundials_parts.h"

#include "numerics/linear/matrix.h"

#include <nvector/nvector_serial.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunmatrix/sunmatrix_sparse.h>

#include <stdexcept>

namespace retort::sundials {
namespace {

constexpr int maxStalledSteps = 100;

Owned<SUNContext> makeContext() {
    SUNContext context = nullptr;
    require(SUNContext_Create(nullptr, &context));
    return owned(context, [](SUNContext handle) { SUNContext_Free(&handle); });
}

Eigen::Map<Eigen::ArrayXd> arrayOf(N_Vector vector) {
    return {NV_DATA_S(vector), NV_LENGTH_S(vector)};
}

/// Debian builds SUNDIALS without optimisation. This gives a vector, and all that are cloned from it, optimised loops.
void replaceVectorOperations(N_Vector vector) {
    _generic_N_Vector_Ops& table = *vector->ops;
    table.nvlinearsum = [](double a, N_Vector x, double b, N_Vector y, N_Vector sum) {
        arrayOf(sum) = a * arrayOf(x) + b * arrayOf(y);
    };
    table.nvconst = [](double value, N_Vector out) { arrayOf(out) = value; };
    table.nvscale = [](double factor, N_Vector x, N_Vector out) { arrayOf(out) = factor * arrayOf(x); };
    table.nvabs = [](N_Vector x, N_Vector out) { arrayOf(out) = arrayOf(x).abs(); };
    table.nvinv = [](N_Vector x, N_Vector out) { arrayOf(out) = arrayOf(x).inverse(); };
    table.nvwrmsnorm = [](N_Vector x, N_Vector weights) {
        return std::sqrt((arrayOf(x) * arrayOf(weights)).square().mean());
    };
    // In these two the output may be the first of the inputs, or the addend.
    table.nvlinearcombination = [](int count, double* factors, N_Vector* terms, N_Vector sum) {
        arrayOf(sum) = factors[0] * arrayOf(terms[0]);
        for (int i = 1; i < count; ++i) {
            arrayOf(sum) += factors[i] * arrayOf(terms[i]);
        }
        return 0;
    };
    table.nvscaleaddmulti = [](int count, double* factors, N_Vector x, N_Vector* addends, N_Vector* sums) {
        for (int i = 0; i < count; ++i) {
            arrayOf(sums[i]) = factors[i] * arrayOf(x) + arrayOf(addends[i]);
        }
        return 0;
    };
}

} // namespace

std::span<double> valuesOf(N_Vector vector) {
    return {NV_DATA_S(vector), static_cast<std::size_t>(NV_LENGTH_S(vector))};
}

void require(int flag) {
    if (flag < 0) {
        throw std::runtime_error("the integrator could not be set up (SUNDIALS flag " + std::to_string(flag) + ")");
    }
}

BdfIntegrator::BdfIntegrator(OdeSystem& solved, Tolerances given, SolverFunctions functions)
    : system(solved), tolerances(std::move(given)), context(makeContext()), stateVector(makeVector()),
      memory(owned(functions.create(context.get()), [functions](void* handle) { functions.destroy(&handle); })),
      functions_(functions), scratch_(makeVector()), entries_(solved.sparsity().entryCount()) {
    const int size = system.sparsity().size();
    matrix = owned(size >= smallestSparseSystem ? SUNSparseMatrix(size, size, sizeOf(entries_), CSC_MAT, context.get())
                                                : SUNDenseMatrix(size, size, context.get()),
                   SUNMatDestroy);
    linearSolver =
        owned(makeLinearSolver(system.sparsity(), tolerances, stateVector.get(), context.get()), SUNLinSolFree);
}

StepOutcome BdfIntegrator::step(double stopTime) {
    const double stop = stopTime - origin;
    // The solvers refuse a step that is within rounding error.
    if (stop - elapsed <= 8 * machineEpsilon * stop) {
        time_ = stopTime;
        return StepOutcome::Advanced;
    }
    return advance(stop, stopTime);
}

bool BdfIntegrator::recordStep(double newElapsed, double stopTime, bool hasReachedStop) {
    stalledSteps_ = newElapsed - elapsed <= 8 * machineEpsilon * elapsed ? stalledSteps_ + 1 : 0;
    elapsed = newElapsed;
    time_ = hasReachedStop ? stopTime : std::min(stopTime, origin + elapsed);
    return stalledSteps_ <= maxStalledSteps;
}

void BdfIntegrator::resetTo(double time, std::span<const double> states) {
    std::ranges::copy(states, valuesOf(stateVector.get()).begin());
    origin = time_ = time;
    elapsed = 0;
    stalledSteps_ = 0;
}

int BdfIntegrator::weights(N_Vector states, N_Vector out, void* integrator) {
    const Tolerances& current = static_cast<BdfIntegrator*>(integrator)->tolerances;
    for (int i = 0; i < NV_LENGTH_S(out); ++i) {
        NV_DATA_S(out)[i] = 1 / current.of(i, NV_DATA_S(states)[i]);
    }
    return 0;
}

Owned<N_Vector> BdfIntegrator::makeVector() const {
    Owned<N_Vector> vector = owned(N_VNew_Serial(system.sparsity().size(), context.get()), N_VDestroy);
    replaceVectorOperations(vector.get());
    N_VConst(0, vector.get());
    return vector;
}

void BdfIntegrator::storeJacobian(double at, N_Vector states, SUNMatrix out, double shift, int shiftedRows) {
    const Sparsity& sparsity = system.sparsity();
    const bool isSparse = sparsity.size() >= smallestSparseSystem;
    if (isSparse) {
        std::ranges::copy(sparsity.columnStarts, SUNSparseMatrix_IndexPointers(out));
        std::ranges::copy(sparsity.rows, SUNSparseMatrix_IndexValues(out));
    }
    system.jacobian(origin + at, valuesOf(states), entries_);
    sparsity.forEachEntry([&](int entry, int row, int column) {
        // An infinite derivative, as of sqrt(h) in an empty tank, is replaced by zero. The Jacobian only steers the
        // iteration, and does not enter the solution.
        const double derivative = std::isfinite(entries_[entry]) ? entries_[entry] : 0;
        (isSparse ? SM_DATA_S(out)[entry] : SM_ELEMENT_D(out, row, column)) =
            derivative - (row == column && row < shiftedRows ? shift : 0);
    });
}

double BdfIntegrator::lastStep() const {
    double length = 0;
    functions_.lastStep(memory.get(), &length);
    return length;
}

void BdfIntegrator::interpolate(double time, std::span<double> out) const {
    const double length = lastStep();
    const double at = std::clamp(time - origin, elapsed - length, elapsed);
    const bool isInside =
        time < time_ && length > 0 && functions_.denseOutput(memory.get(), at, 0, scratch_.get()) == 0;
    std::ranges::copy(valuesOf(isInside ? scratch_.get() : stateVector.get()), out.begin());
}

int BdfIntegrator::leastAccurateState() const {
    const Owned<N_Vector> weighted = makeVector();
    functions_.errorWeights(memory.get(), weighted.get());
    functions_.localErrors(memory.get(), scratch_.get());
    N_VProd(weighted.get(), scratch_.get(), weighted.get());
    const std::span<double> errors = valuesOf(weighted.get());
    return static_cast<int>(std::ranges::max_element(errors, {}, [](double error) { return std::abs(error); }) -
                            errors.begin());
}

} // namespace retort::sundials
