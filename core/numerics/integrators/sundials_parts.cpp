#include "numerics/integrators/sundials_parts.h"

#include "numerics/integrators/sundials_solver.h"
#include "numerics/integrators/sundials_vectors.h"

#include <nvector/nvector_serial.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunmatrix/sunmatrix_sparse.h>

#include <cmath>
#include <stdexcept>
#include <string>

namespace retort::sundials {
namespace {

constexpr int mostStalledSteps = 100;

Owned<SUNContext> makeContext() {
    SUNContext context = nullptr;
    require(SUNContext_Create(nullptr, &context));
    return owned(context, [](SUNContext handle) { SUNContext_Free(&handle); });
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

bool Clock::skipsTo(double stopTime) {
    const double stop = stopTime - origin;
    const bool isThere = stop - elapsed <= 8 * machineEpsilon * stop;
    time = isThere ? stopTime : time;
    return isThere;
}

bool Clock::stallsAt(double newElapsed, double stopTime, bool hasReachedStop) {
    stalledSteps = newElapsed - elapsed <= 8 * machineEpsilon * elapsed ? stalledSteps + 1 : 0;
    elapsed = newElapsed;
    time = hasReachedStop ? stopTime : std::min(stopTime, origin + elapsed);
    return stalledSteps > mostStalledSteps;
}

Workspace::Workspace(OdeSystem& solved, Tolerances given)
    : system(solved), tolerances(std::move(given)), isSparse(solved.sparsity().size() >= smallestSparseSystem),
      entries(solved.sparsity().entryCount()), context(makeContext()), states(makeVector()), scratch(makeVector()) {
    const int size = system.sparsity().size();
    matrix = owned(isSparse ? SUNSparseMatrix(size, size, sizeOf(entries), CSC_MAT, context.get())
                            : SUNDenseMatrix(size, size, context.get()),
                   SUNMatDestroy);
    linearSolver = owned(makeLinearSolver(system.sparsity(), tolerances, states.get(), context.get()), SUNLinSolFree);
}

void Workspace::weigh(N_Vector values, N_Vector weights) const {
    const std::span<const double> given = valuesOf(values);
    const std::span<double> out = valuesOf(weights);
    for (int i = 0; i < sizeOf(out); ++i) {
        out[i] = 1 / tolerances.of(i, given[i]);
    }
}

Owned<N_Vector> Workspace::makeVector() const {
    Owned<N_Vector> vector = owned(N_VNew_Serial(system.sparsity().size(), context.get()), N_VDestroy);
    speedUp(vector.get());
    N_VConst(0, vector.get());
    return vector;
}

void Workspace::evaluateJacobian(double elapsed, N_Vector at) {
    system.jacobian(clock.origin + elapsed, valuesOf(at), entries);
    // An infinite slope, as of sqrt(h) in an empty tank, only has to be survived: it steers the iteration and does not
    // enter the solution.
    std::ranges::replace_if(
        entries, [](double entry) { return !std::isfinite(entry); }, 0.0);
}

void Workspace::storeJacobian(SUNMatrix out) const {
    const Sparsity& sparsity = system.sparsity();
    if (isSparse) {
        std::ranges::copy(sparsity.columnStarts, SUNSparseMatrix_IndexPointers(out));
        std::ranges::copy(sparsity.rows, SUNSparseMatrix_IndexValues(out));
        std::ranges::copy(entries, SUNSparseMatrix_Data(out));
    } else {
        sparsity.forEachEntry(
            [&](int entry, int row, int column) { SUNDenseMatrix_Column(out, column)[row] = entries[entry]; });
    }
}

void Workspace::interpolate(double time, double lastStep, const std::function<bool(double, N_Vector)>& denseOutput,
                            std::span<double> out) const {
    const double elapsed = std::clamp(time - clock.origin, clock.elapsed - lastStep, clock.elapsed);
    const bool isInside = time < clock.time && lastStep > 0 && denseOutput(elapsed, scratch.get());
    std::ranges::copy(valuesOf(isInside ? scratch.get() : states.get()), out.begin());
}

int Workspace::worstOf(N_Vector weights, N_Vector errors) {
    N_VProd(weights, errors, errors);
    const std::span<double> shares = valuesOf(errors);
    const auto worst = std::ranges::max_element(shares, {}, [](double share) { return std::abs(share); });
    return static_cast<int>(worst - shares.begin());
}

} // namespace retort::sundials
