#include "numerics/state_space/linear_flow.h"

#include "numerics/linear/eigenvalues.h"
#include "numerics/linear/linear_solver.h"

#include <cmath>

namespace retort {
namespace {

/// At a norm of `smallNorm`, the first term left out is below rounding.
constexpr int seriesTerms = 10;
constexpr double smallNorm = 0.0625;
constexpr int settlingDoublings = 24;

/// How often the matrix must be halved for the series. Units do not count, as they do not for the series.
int halvingsOf(Matrix matrix) {
    if (!matrix.allFinite()) {
        return 0;
    }
    balance(matrix);
    const double norm = matrix.cwiseAbs().rowwise().sum().maxCoeff();
    return norm > smallNorm ? static_cast<int>(std::ceil(std::log2(norm / smallNorm))) : 0;
}

/// exp(matrix) - I, in which a slow mode keeps its digits beside a fast one.
Matrix growthOf(const Matrix& small) {
    Matrix growth = small / seriesTerms;
    for (int term = seriesTerms - 1; term > 0; --term) {
        growth = (small + small * growth) / term;
    }
    return growth;
}

Matrix plusIdentity(Matrix matrix) {
    matrix.diagonal().array() += 1;
    return matrix;
}

Matrix inverseOf(const Matrix& matrix) {
    LinearSolver solver;
    return solver.factor(matrix) ? solver.inverse() : Matrix::Constant(matrix.rows(), matrix.cols(), NAN);
}

/// Applies P -> flow(P (I + sight P)^-1) 2^count times. Two such maps make one of the same form.
Matrix afterDoublings(LinearFlow flow, Matrix sight, const Matrix& start, int count) {
    for (int i = 0; i < count; ++i) {
        const Matrix shrink = inverseOf(plusIdentity(flow.noise * sight));
        const Matrix passed = shrink * flow.transition;
        const Matrix seen = sight * passed;
        sight += flow.transition.transpose() * seen;
        flow.noise = flow(shrink * flow.noise);
        flow.transition = flow.transition * passed;
    }
    return flow(inverseOf(plusIdentity(start * sight)) * start);
}

} // namespace

Matrix exponentialOf(const Matrix& matrix) {
    const int halvings = halvingsOf(matrix);
    Matrix growth = growthOf(matrix * std::ldexp(1, -halvings));
    for (int i = 0; i < halvings; ++i) {
        growth = 2 * growth + growth * growth;
    }
    return plusIdentity(growth);
}

Matrix LinearFlow::operator()(const Matrix& covariance) const {
    const Matrix half = transition * covariance;
    const Matrix moved = half * transition.transpose() + noise;
    return 0.5 * (moved + moved.transpose());
}

void LinearFlow::append(const LinearFlow& next) {
    noise = next(noise);
    transition = next.transition * transition;
}

LinearFlow flowOver(const Matrix& a, const Matrix& density, double time) {
    const int halvings = halvingsOf(a * time);
    const double step = std::ldexp(time, -halvings);
    const Matrix small = a * step;
    Matrix growth = growthOf(small);
    LinearFlow flow{plusIdentity(growth), density * step};
    for (int term = seriesTerms; term > 1; --term) {
        const Matrix half = small * flow.noise;
        flow.noise = density * step + (half + half.transpose()) / term;
    }
    for (int i = 0; i < halvings; ++i) {
        flow.noise = flow(flow.noise);
        growth = 2 * growth + growth * growth;
        flow.transition = plusIdentity(growth);
    }
    return flow;
}

Matrix settledCovariance(const LinearFlow& flow, const Matrix& sight, const Matrix& start) {
    return afterDoublings(flow, sight, start, settlingDoublings);
}

Matrix riccatiAfter(const Matrix& a, const Matrix& g, const Matrix& q, const Matrix& start, double time) {
    const Eigen::Index size = a.rows();
    Matrix hamiltonian(2 * size, 2 * size);
    hamiltonian << -a.transpose(), g, q, a;
    const int halvings = halvingsOf(hamiltonian * time);
    const Matrix first = plusIdentity(growthOf(hamiltonian * std::ldexp(time, -halvings)));
    const Matrix inverse = inverseOf(first.topLeftCorner(size, size));
    return afterDoublings({inverse.transpose(), first.bottomLeftCorner(size, size) * inverse},
                          inverse * first.topRightCorner(size, size), start, halvings);
}

} // namespace retort
