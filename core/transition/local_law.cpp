#include "transition/local_law.h"

#include "numerics/eigenvalues/eigenvalues.h"
#include "numerics/linear/symmetric.h"
#include "numerics/state_space/riccati.h"

namespace retort {
namespace {

/// The cost as a quadratic form in the position. It is made positive definite, since an input without a weight would
/// get an infinite gain, and a state that the cost does not observe would leave no Lyapunov function.
Matrix costForm(const Transition& transition, const Matrix& jacobian) {
    const int size = transition.plant.size();
    Matrix form = Matrix::Zero(jacobian.cols(), jacobian.cols());
    for (int i = 0; i < transition.weights.size(); ++i) {
        if (transition.weights[i] > 0) {
            form += transition.weights[i] * jacobian.row(size + i).transpose() * jacobian.row(size + i);
        }
    }
    const double total = transition.weights.dot(transition.spans.cwiseAbs2());
    form.diagonal().head(size).array() += 1e-9 * total;
    for (int j = 0; j < sizeOf(transition.inputs); ++j) {
        if (transition.weights[transition.plant.firstInput() + j] == 0) {
            form(size + j, size + j) += 0.1 * total / std::pow(transition.inputs[j].halfRange, 2);
        }
    }
    return form;
}

Matrix rateJacobian(Plant& plant, const Vector& point) {
    Vector values;
    Matrix jacobian;
    plant.linearise(point, values, jacobian);
    return jacobian.topRows(plant.size());
}

} // namespace

std::optional<LocalLaw> designLaw(const Transition& transition, Plant& plant, const Vector& point) {
    Vector values;
    Matrix jacobian;
    if (!plant.linearise(point, values, jacobian)) {
        return std::nullopt;
    }
    const int size = plant.size();
    std::vector<int> fed;
    for (int j = 0; j < plant.inputCount(); ++j) {
        if (transition.inputs[j].isFedBack) {
            fed.push_back(size + j);
        }
    }
    const auto states = Eigen::seqN(0, size);
    const Matrix form = costForm(transition, jacobian);
    const Matrix b = jacobian(states, fed);
    const Matrix weightedB = solvePositive(form(fed, fed), b.transpose());
    // An output with direct feedthrough from an input gives the cost a cross term.
    const Matrix cross = solvePositive(form(fed, fed), form(fed, states));
    const std::optional<Matrix> solution = solveRiccati(jacobian(states, states) - b * cross, b * weightedB,
                                                        form(states, states) - form(states, fed) * cross);
    if (!solution) {
        return std::nullopt;
    }
    LocalLaw law{transition.law, point, Matrix::Zero(plant.inputCount(), size), *solution};
    double fullActionCost = 0;
    for (int k = 0; k < sizeOf(fed); ++k) {
        law.gain.row(fed[k] - size) = weightedB.row(k) * law.costToGo + cross.row(k);
        fullActionCost += form(fed[k], fed[k]) * std::pow(transition.inputs[fed[k] - size].reach, 2);
    }
    law.lyapunovScale = sizeOf(fed) / fullActionCost;
    return law;
}

LocalLaw targetLaw(const Transition& transition) {
    Plant plant = transition.plant;
    return designLaw(transition, plant, transition.target()).value();
}

std::vector<std::complex<double>> openPoles(Plant& plant, const Vector& point) {
    return sortedEigenvalues(rateJacobian(plant, point).leftCols(plant.size()));
}

std::vector<std::complex<double>> closedPoles(Plant& plant, const LocalLaw& law) {
    const Matrix jacobian = rateJacobian(plant, law.point);
    return sortedEigenvalues(jacobian.leftCols(plant.size()) - jacobian.rightCols(plant.inputCount()) * law.gain);
}

double usualSampleTime(const Transition& transition, int fewestSamples) {
    Plant plant = transition.plant;
    const LocalLaw law = targetLaw(transition);
    // The sum of the shifts that the gain gives the poles. Unlike the fastest pole, it ignores stiff modes.
    const double bandwidth = (law.gain * rateJacobian(plant, law.point).rightCols(plant.inputCount())).trace();
    return std::clamp(0.5 / std::max(bandwidth, 1e-300), transition.horizon / 2000, transition.horizon / fewestSamples);
}

void Controller::act(const LocalLaw& law, Vector& position) {
    const int size = model_.size();
    position.tail(sizeOf(inputs_)) = law.point.tail(sizeOf(inputs_));
    if (law.kind == LawKind::Hold) {
        return;
    }
    error_ = position.head(size) - law.point.head(size);
    if (law.kind == LawKind::Lqr) {
        action_ = -law.gain.lazyProduct(error_);
    } else {
        findLinSontagAction(law, position);
    }
    for (int j = 0; j < sizeOf(inputs_); ++j) {
        const TransitionInput& input = inputs_[j];
        const double action = std::clamp(action_[j], -input.mostAction, input.mostAction);
        position[size + j] = std::clamp(position[size + j] + action, input.limits.low, input.limits.high);
    }
}

/// The universal formula for bounded controls of Lin and Sontag (1991), with each input divided by its reach.
void Controller::findLinSontagAction(const LocalLaw& law, const Vector& position) {
    model_.inputJacobian(position, rates_, inputJacobian_);
    gradient_ = 2 * law.lyapunovScale * law.costToGo.lazyProduct(error_);
    action_.resize(sizeOf(inputs_));
    for (int j = 0; j < sizeOf(inputs_); ++j) {
        action_[j] = inputs_[j].isFedBack ? inputs_[j].reach * gradient_.dot(inputJacobian_.col(j)) : 0;
    }
    const double drift = gradient_.dot(rates_);
    const double power = action_.squaredNorm();
    const double root = std::hypot(drift, power);
    // With a negative drift, drift + root would cancel.
    const double need = drift < 0 ? power / (root - drift) : (drift + root) / power;
    const double factor = power == 0 ? 0 : -need / (1 + std::sqrt(1 + power));
    // Where V rises and the inputs lose their effect on it, the law jumps between its extremes. A thin boundary layer
    // bridges the jump, or the plant could slide along it.
    const double layer = drift > 0 ? std::min(1.0, std::sqrt(power) / (1e-3 * drift)) : 1;
    for (int j = 0; j < sizeOf(inputs_); ++j) {
        action_[j] = layer * std::clamp(factor * action_[j], -1.0, 1.0) * inputs_[j].reach;
    }
}

} // namespace retort
