#include "dynamics/cycles/floquet.h"

#include "numerics/eigenvalues/eigenvalues.h"
#include "numerics/eigenvalues/product_eigenvalues.h"
#include "support/parallel.h"

namespace retort {
namespace {

/// Steps of the variational equation are kept to this share of its fastest time scale, with a limit on their number.
constexpr double longestFloquetStep = 0.2;
constexpr int mostStepsInPiece = 32;

/// From this size on, the pieces are worth sharing among threads.
constexpr int fewestStatesShared = 6;

/// The sine of the angle by which a piece may fail to carry the flow's direction into itself.
constexpr double largestMisalignment = 0.03;

/// The Jacobian along a cycle, in scaled states.
class JacobianAlong {
public:
    JacobianAlong(SteadySystem& system, const Cycle& cycle, const Vector& scale)
        : system_(system), cycle_(cycle), ratios_(scale.cwiseInverse() * scale.transpose()),
          position_(system.size() + 1) {
        position_[system.size()] = cycle.parameter;
    }

    const Matrix& at(int piece, double fraction) {
        cycle_.orbit.combine(piece, valueWeights(fraction), position_);
        system_.moveTo(position_);
        system_.stateJacobian(jacobian_);
        jacobian_.array() *= ratios_.array();
        return jacobian_;
    }

    /// The rates at the start of a piece.
    Vector ratesAt(int piece) {
        Vector rates;
        cycle_.orbit.combine(piece, valueWeights(0), position_);
        system_.moveTo(position_);
        system_.rates(rates);
        return rates;
    }

    double duration(int piece) const { return cycle_.orbit.width(piece) * cycle_.period(); }

private:
    SteadySystem& system_;
    const Cycle& cycle_;
    Matrix ratios_;
    Vector position_;
    Matrix jacobian_;
};

/// In the plane, Liouville's formula gives the one multiplier from the trace, however stiff the cycle.
double planarMultiplier(JacobianAlong& jacobian, int pieces) {
    double exponent = 0;
    for (int piece = 0; piece < pieces; ++piece) {
        for (int place = 0; place <= pieceDegree; ++place) {
            exponent += jacobian.duration(piece) * meanWeights.at(place) *
                        jacobian.at(piece, place / double{pieceDegree}).trace();
        }
    }
    return std::exp(std::clamp(exponent, -690.0, 690.0));
}

/// The transition matrix of the variational equation over a piece, by three-stage Radau IIA steps. The Gauss rule of
/// the collocation would map a very fast decay to a multiplier near 1.
Matrix transitionOver(JacobianAlong& jacobian, int piece, LinearSolver& solver) {
    static const double root = std::sqrt(6.0);
    static const std::array places{(4 - root) / 10, (4 + root) / 10, 1.0};
    static const std::array<std::array<double, 3>, 3> weights{
        {{(88 - 7 * root) / 360, (296 - 169 * root) / 1800, (3 * root - 2) / 225},
         {(296 + 169 * root) / 1800, (88 + 7 * root) / 360, (-3 * root - 2) / 225},
         {(16 - root) / 36, (16 + root) / 36, 1.0 / 9}}};
    Matrix balanced = jacobian.at(piece, 0.5);
    const Eigen::Index size = balanced.rows();
    balance(balanced);
    const double wanted =
        std::ceil(jacobian.duration(piece) * balanced.cwiseAbs().rowwise().sum().maxCoeff() / longestFloquetStep);
    const int steps = wanted < mostStepsInPiece ? std::max(1, static_cast<int>(wanted)) : mostStepsInPiece;
    Matrix transition = Matrix::Identity(size, size);
    Matrix stages(3 * size, 3 * size);
    for (int step = 0; step < steps; ++step) {
        for (int column = 0; column < 3; ++column) {
            const Matrix& derivatives = jacobian.at(piece, (step + places.at(column)) / steps);
            for (int row = 0; row < 3; ++row) {
                stages.block(row * size, column * size, size, size) =
                    (-jacobian.duration(piece) / steps * weights.at(row).at(column)) * derivatives;
            }
        }
        stages.diagonal().array() += 1;
        if (!solver.factor(stages)) {
            return Matrix::Constant(size, size, notANumber);
        }
        transition = solver.solveColumns(transition.replicate(3, 1)).bottomRows(size);
    }
    return transition;
}

/// A Householder reflection, as an orthonormal basis whose first vector is along the flow at the start of a piece.
Matrix frameAt(const PeriodicFunction& orbit, int piece, const Vector& rates, const Vector& scale) {
    static const NodeWeights atStart = derivativeWeights(0);
    static const NodeWeights atEnd = derivativeWeights(1);
    const int previous = (piece + orbit.pieceCount() - 1) % orbit.pieceCount();
    Vector after(scale.size());
    Vector before(scale.size());
    orbit.combine(piece, atStart, after);
    orbit.combine(previous, atEnd, before);
    Vector normal = (after / orbit.width(piece) + before / orbit.width(previous)).cwiseQuotient(scale).normalized();
    // The rates are the more accurate, except on a stiff slow stretch, where they magnify the orbit's error.
    if (const Vector exact = rates.cwiseQuotient(scale).normalized(); (exact - normal).norm() < 0.01) {
        normal = exact;
    }
    normal[0] += normal[0] < 0 ? -1 : 1;
    normal.normalize();
    return Matrix::Identity(scale.size(), scale.size()) - 2 * normal * normal.transpose();
}

} // namespace

// Each piece's map is taken across the flow only (Fairgrieve and Jepson 1991), which removes the trivial multiplier
// and with it the main source of error.
std::vector<std::complex<double>> floquetMultipliers(SteadySystem& system, const Cycle& cycle, const Vector& scale) {
    JacobianAlong jacobian(system, cycle, scale);
    const int pieces = cycle.orbit.pieceCount();
    const int transverseSize = system.size() - 1;
    if (transverseSize == 1) {
        return {planarMultiplier(jacobian, pieces)};
    }
    std::vector<Matrix> transitions(pieces);
    const int shares = system.size() < fewestStatesShared ? 1 : threadLimit();
    forEachInParallel(shares, {}, [&](int share, const Monitor& /*own*/) {
        SteadySystem copy = system;
        JacobianAlong along(copy, cycle, scale);
        LinearSolver solver;
        for (int piece = share; piece < pieces; piece += shares) {
            transitions[piece] = transitionOver(along, piece, solver);
        }
    });
    std::vector<Matrix> factors;
    Matrix frame = frameAt(cycle.orbit, 0, jacobian.ratesAt(0), scale);
    for (int piece = 0; piece < pieces; ++piece) {
        const int following = (piece + 1) % pieces;
        const Matrix next = frameAt(cycle.orbit, following, jacobian.ratesAt(following), scale);
        const Matrix map = next * transitions[piece] * frame;
        if (!(map.col(0).tail(transverseSize).norm() <= largestMisalignment * map.col(0).norm())) {
            return {};
        }
        factors.emplace_back(map.bottomRightCorner(transverseSize, transverseSize));
        frame = next;
    }
    return productEigenvalues(factors);
}

} // namespace retort
