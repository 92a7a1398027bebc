#include "transition/local_law.h"

#include "numerics/linear/eigenvalues.h"
#include "numerics/linear/symmetric.h"
#include "numerics/state_space/riccati.h"

namespace retort {
namespace {

/// The cost's quadratic form in the position, made definite: a handle without a weight would get an infinite gain, and
/// a state that the cost does not see no Lyapunov function.
Matrix costForm(const Transition& transition, const Matrix& slopes) {
    const int size = transition.plant.size();
    Matrix form = Matrix::Zero(slopes.cols(), slopes.cols());
    for (int i = 0; i < transition.weights.size(); ++i) {
        if (transition.weights[i] > 0) {
            form += transition.weights[i] * slopes.row(size + i).transpose() * slopes.row(size + i);
        }
    }
    const double total = transition.weights.dot(transition.spans.cwiseAbs2());
    form.diagonal().head(size).array() += 1e-9 * total;
    for (int j = 0; j < sizeOf(transition.handles); ++j) {
        if (transition.weights[transition.plant.firstHandle() + j] == 0) {
            form(size + j, size + j) += 0.1 * total / std::pow(transition.handles[j].halfRange, 2);
        }
    }
    return form;
}

Matrix rateSlopes(Plant& plant, const Vector& point) {
    Vector values;
    Matrix slopes;
    plant.linearise(point, values, slopes);
    return slopes.topRows(plant.size());
}

} // namespace

std::optional<LocalLaw> designLaw(const Transition& transition, Plant& plant, const Vector& point) {
    Vector values;
    Matrix slopes;
    if (!plant.linearise(point, values, slopes)) {
        return std::nullopt;
    }
    const int size = plant.size();
    std::vector<int> fed;
    for (int j = 0; j < plant.handleCount(); ++j) {
        fed.insert(fed.end(), transition.handles[j].isFedBack ? 1 : 0, size + j);
    }
    const auto states = Eigen::seqN(0, size);
    const Matrix form = costForm(transition, slopes);
    const Matrix leverage = slopes(states, fed);
    const Matrix pull = solvePositive(form(fed, fed), leverage.transpose());
    // A let that a handle moves at once gives the cost a cross term.
    const Matrix cross = solvePositive(form(fed, fed), form(fed, states));
    const std::optional<Matrix> solution = solveRiccati(slopes(states, states) - leverage * cross, leverage * pull,
                                                        form(states, states) - form(states, fed) * cross);
    if (!solution) {
        return std::nullopt;
    }
    LocalLaw law{transition.law, point, Matrix::Zero(plant.handleCount(), size), *solution};
    double fullActionCost = 0;
    for (int k = 0; k < sizeOf(fed); ++k) {
        law.gain.row(fed[k] - size) = pull.row(k) * law.costToGo + cross.row(k);
        fullActionCost += form(fed[k], fed[k]) * std::pow(transition.handles[fed[k] - size].reach, 2);
    }
    law.lyapunovScale = sizeOf(fed) / fullActionCost;
    return law;
}

std::vector<std::complex<double>> openPoles(Plant& plant, const Vector& point) {
    return sortedEigenvalues(rateSlopes(plant, point).leftCols(plant.size()));
}

std::vector<std::complex<double>> closedPoles(Plant& plant, const LocalLaw& law) {
    const Matrix slopes = rateSlopes(plant, law.point);
    return sortedEigenvalues(slopes.leftCols(plant.size()) - slopes.rightCols(plant.handleCount()) * law.gain);
}

double usualSampleTime(const Transition& transition, int fewestSamples) {
    Plant plant = transition.plant;
    const LocalLaw law = designLaw(transition, plant, transition.target()).value();
    // The sum of the shifts that the gain gives the poles. Unlike the fastest pole, it ignores stiff modes.
    const double bandwidth = (law.gain * rateSlopes(plant, law.point).rightCols(plant.handleCount())).trace();
    return std::clamp(0.5 / std::max(bandwidth, 1e-300), transition.horizon / 2000, transition.horizon / fewestSamples);
}

void Controller::act(const LocalLaw& law, Vector& position) {
    const int size = model_.size();
    position.tail(sizeOf(handles_)) = law.point.tail(sizeOf(handles_));
    if (law.kind == LawKind::Hold) {
        return;
    }
    error_ = position.head(size) - law.point.head(size);
    if (law.kind == LawKind::Lqr) {
        action_ = -law.gain.lazyProduct(error_);
    } else {
        findLinSontagAction(law, position);
    }
    for (int j = 0; j < sizeOf(handles_); ++j) {
        const TransitionHandle& handle = handles_[j];
        const double action = std::clamp(action_[j], -handle.mostAction, handle.mostAction);
        position[size + j] = std::clamp(position[size + j] + action, handle.limits.low, handle.limits.high);
    }
}

/// Lin and Sontag (1991), for the handles in units of their reach.
void Controller::findLinSontagAction(const LocalLaw& law, const Vector& position) {
    model_.leverage(position, rates_, leverage_);
    gradient_ = 2 * law.lyapunovScale * law.costToGo.lazyProduct(error_);
    action_.resize(sizeOf(handles_));
    for (int j = 0; j < sizeOf(handles_); ++j) {
        action_[j] = handles_[j].isFedBack ? handles_[j].reach * gradient_.dot(leverage_.col(j)) : 0;
    }
    const double drift = gradient_.dot(rates_);
    const double power = action_.squaredNorm();
    const double root = std::hypot(drift, power);
    // With a negative drift, drift + root would cancel.
    const double need = drift < 0 ? power / (root - drift) : (drift + root) / power;
    const double factor = power == 0 ? 0 : -need / (1 + std::sqrt(1 + power));
    // Where the handles lose their hold on a rising function, the law jumps from one extreme to the other, and the
    // plant
    // may slide along that jump. A thin layer bridges it.
    const double layer = drift > 0 ? std::min(1.0, std::sqrt(power) / (1e-3 * drift)) : 1;
    for (int j = 0; j < sizeOf(handles_); ++j) {
        action_[j] = layer * std::clamp(factor * action_[j], -1.0, 1.0) * handles_[j].reach;
    }
}

} // namespace retort
