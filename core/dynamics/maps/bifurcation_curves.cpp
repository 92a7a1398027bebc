#include "dynamics/maps/bifurcation_curves.h"

#include "dynamics/branches/hopf.h"
#include "numerics/eigenvalues/eigenvalues.h"
#include "numerics/linear/null_space.h"

namespace retort {
namespace {

/// Null spaces of a matrix whose columns are measured in `scale`, in the matrix's own units. `rowSizes` must not vanish
/// where a row does, which in one dimension is all along the curve.
NullSpaces nullSpacesIn(const Matrix& matrix, const Vector& scale, const Vector& rowSizes, int rank) {
    const NullSpaces spaces = nullSpaces(rowSizes.cwiseInverse().asDiagonal() * matrix * scale.asDiagonal(), rank);
    return {rowSizes.cwiseInverse().asDiagonal() * spaces.left, scale.asDiagonal() * spaces.right};
}

/// How much each rate changes over the scale of the unknowns, to first order or else to second.
Vector rowSizesOf(SteadySystem& system, const Matrix& jacobian, const Vector& scale) {
    const Vector direction =
        scale.head(system.unknownCount()).cwiseProduct(Vector::LinSpaced(system.unknownCount(), 0.6, 1));
    const Vector firstOrder = jacobian.cwiseAbs() * scale.head(jacobian.cols());
    return (firstOrder + 0.01 * system.derivative({direction, direction}).cwiseAbs()).cwiseMax(1e-300);
}

} // namespace

bool BifurcationCurve::evaluateRates(const Vector& position, Vector& residual, Matrix& jacobian) const {
    Vector rates;
    Matrix derivatives;
    system_.moveTo(position.head(system_.unknownCount()));
    if (!system_.linearise(rates, derivatives)) {
        return false;
    }
    residual.setZero(position.size() - 1);
    jacobian.setZero(position.size() - 1, position.size());
    residual.head(system_.size()) = rates;
    jacobian.topLeftCorner(system_.size(), system_.unknownCount()) = derivatives;
    return true;
}

Vector BifurcationCurve::gradientOf(const Vector& left, const Vector& right) const {
    Vector gradient(system_.unknownCount());
    for (int i = 0; i < gradient.size(); ++i) {
        gradient[i] = left.dot(system_.derivative({right, Vector::Unit(gradient.size(), i)}));
    }
    return gradient;
}

std::pair<Vector, Vector> FoldCurve::nullVectors(const Vector& position) {
    const int size = system().size();
    const Vector scale = scaleAt(position);
    Matrix jacobian;
    system().moveTo(position);
    system().jacobian(jacobian);
    const Vector rowSizes = rowSizesOf(system(), jacobian, scale);
    const NullSpaces spaces = nullSpacesIn(jacobian.leftCols(size), scale.head(size), rowSizes, size - 1);
    Vector left = spaces.left.col(0);
    Vector right = spaces.right.col(0);
    if (left_.size() > 0) {
        left *= left.cwiseProduct(rowSizes).dot(left_.cwiseProduct(rowSizes)) < 0 ? -1 : 1;
        right *= right.cwiseQuotient(scale.head(size)).dot(right_.cwiseQuotient(scale.head(size))) < 0 ? -1 : 1;
    }
    return {left, right};
}

bool FoldCurve::evaluate(const Vector& position, Vector& residual, Matrix& jacobian) {
    if (!evaluateRates(position, residual, jacobian)) {
        return false;
    }
    const int size = system().size();
    const auto [left, right] = nullVectors(position);
    residual[size] = left.dot(jacobian.topLeftCorner(size, size) * right);
    jacobian.row(size) = gradientOf(left, right);
    return jacobian.allFinite();
}

bool FoldCurve::trackFrom(const Vector& position) {
    std::tie(left_, right_) = nullVectors(position);
    return true;
}

std::vector<TestFunction> FoldCurve::testFunctions() {
    const auto curvature = [this](const Vector& position) {
        const auto [left, right] = nullVectors(position);
        return left.dot(system().derivative({right, right}));
    };
    const auto alignment = [this](const Vector& position) {
        const auto [left, right] = nullVectors(position);
        return left.dot(right);
    };
    return {{PointType::Cusp, curvature}, {PointType::BogdanovTakens, alignment}};
}

std::optional<HopfCurve::Pair> HopfCurve::criticalPair(const Vector& position) {
    system().moveTo(position);
    const std::vector<std::complex<double>> values = system().spectrum().eigenvalues;
    std::optional<Pair> best;
    double least = infinity;
    for (int i = 0; i < sizeOf(values); ++i) {
        for (int j = 0; j < i; ++j) {
            const bool isPair = values[i].imag() == 0 ? values[j].imag() == 0 : values[j] == std::conj(values[i]);
            const double distance = std::norm(values[i] + values[j]) + std::abs(values[i] * values[j] - product_);
            if (isPair && distance < least) {
                least = distance;
                best = {values[j], values[i]};
            }
        }
    }
    return best;
}

bool HopfCurve::evaluate(const Vector& position, Vector& residual, Matrix& jacobian) {
    const std::optional<Pair> pair =
        evaluateRates(position, residual, jacobian) ? criticalPair(position) : std::nullopt;
    if (!pair) {
        return false;
    }
    // The sum is the trace of the Jacobian on the pair's plane, which stays smooth where the two eigenvalues meet.
    const int size = system().size();
    Matrix balanced = jacobian.topLeftCorner(size, size);
    const Vector scales = balance(balanced);
    Matrix right = Matrix::Identity(size, 2);
    Matrix left = right;
    if (size > 2) {
        const double gap = std::abs((*pair)[0] - (*pair)[1]) + 1e-6 * balanced.norm();
        const Matrix shifted = balanced * balanced - ((*pair)[0] + (*pair)[1]).real() * balanced +
                               (((*pair)[0] * (*pair)[1]).real() + 1e-12 * gap * gap) * Matrix::Identity(size, size);
        const NullSpaces plane = nullSpaces(shifted, size - 2);
        right = plane.right;
        left = plane.left;
    }
    LinearSolver overlap;
    if (!overlap.factor(right.transpose() * left)) {
        return false;
    }
    left = scales.cwiseInverse().asDiagonal() * left * overlap.inverse();
    right = scales.asDiagonal() * right;
    residual[size] = ((*pair)[0] + (*pair)[1]).real();
    jacobian.row(size) = gradientOf(left.col(0), right.col(0)) + gradientOf(left.col(1), right.col(1));
    return jacobian.allFinite();
}

double HopfCurve::squaredFrequency(const Vector& position) {
    const std::optional<Pair> pair = criticalPair(position);
    return pair ? ((*pair)[0] * (*pair)[1]).real() : notANumber;
}

double HopfCurve::lyapunovCoefficient(const Vector& position) {
    const double squared = squaredFrequency(position);
    if (!(squared > 0)) {
        return notANumber;
    }
    const HopfNormalForm form = hopfNormalForm(system(), std::sqrt(squared));
    return form.criticality == Criticality::Degenerate ? 0 : form.lyapunovCoefficient;
}

bool HopfCurve::trackFrom(const Vector& position) {
    product_ = squaredFrequency(position);
    return product_ > 0;
}

std::vector<TestFunction> HopfCurve::testFunctions() {
    // The smallest modulus among the other eigenvalues, with the sign of their product.
    const auto nearestToZero = [this](const Vector& position) {
        const Pair pair = criticalPair(position).value_or(Pair());
        double smallest = 1e300;
        double sign = 1;
        for (const std::complex<double> value : system().spectrum().eigenvalues) {
            if (value != pair[0] && value != pair[1]) {
                smallest = std::min(smallest, std::abs(value));
                sign *= value.imag() == 0 && value.real() < 0 ? -1 : 1;
            }
        }
        return sign * smallest;
    };
    return {{PointType::BogdanovTakens, [this](const Vector& position) { return squaredFrequency(position); }},
            {PointType::GeneralizedHopf, [this](const Vector& position) { return lyapunovCoefficient(position); }},
            {PointType::ZeroHopf, nearestToZero}};
}

bool BranchPointCurve::evaluate(const Vector& position, Vector& residual, Matrix& jacobian) {
    if (!evaluateRates(position, residual, jacobian)) {
        return false;
    }
    const int size = system().size();
    const int unknowns = system().unknownCount();
    const Vector scale = scaleAt(position);
    const Matrix derivatives = jacobian.topLeftCorner(size, unknowns);
    const Vector rowSizes = rowSizesOf(system(), derivatives, scale);
    Matrix inSlice = Matrix::Identity(unknowns, size + 1);
    inSlice.col(size) = Vector::Unit(unknowns, size + along_);
    const NullSpaces spaces =
        nullSpacesIn(derivatives * inSlice, inSlice.transpose() * scale.head(unknowns), rowSizes, size - 1);
    const Vector left = spaces.left.col(0);
    jacobian.col(unknowns).head(size) = left.cwiseProduct(rowSizes).cwiseProduct(rowSizes);
    residual.head(size) += position[unknowns] * jacobian.col(unknowns).head(size);
    for (int i = 0; i < 2; ++i) {
        const Vector right = inSlice * spaces.right.col(i);
        residual[size + i] = left.dot(derivatives * right);
        jacobian.row(size + i).head(unknowns) = gradientOf(left, right);
    }
    return jacobian.allFinite();
}

} // namespace retort
