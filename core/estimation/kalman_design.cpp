#include "estimation/kalman_design.h"

#include "estimation/observability.h"
#include "numerics/state_space/linear_flow.h"
#include "numerics/state_space/riccati.h"

namespace retort {

void requireDetectable(const ObservedModel& observed) {
    requireJacobianAtStart(observed);
    if (const Observability observability = observabilityOf(designModelAt(observed, observed.startPoint()));
        !observability.isDetectable) {
        throw Unsuitable("not-detectable", "a Kalman gain cannot be designed at the model's start, where " +
                                               unobservableText(observed, observability) + "; add a sensor");
    }
}

bool keepsItsLinearisation(const ObservedModel& observed) {
    StateFunction rates = observed.rates;
    const ValueAndJacobian here = rates.at(observed.startPoint());
    const Matrix a = linearModelAt(observed, observed.startPoint()).a;
    const Vector moved = toVector(observed.setting.initial) + here.values * (1 / typicalRateOf(a));
    const Matrix change =
        rates.at({observed.start, spanOf(moved), observed.setting.parameters}).jacobian - here.jacobian;
    return (observed.scales.cwiseInverse().asDiagonal() * change * observed.scales.asDiagonal()).norm() <=
           0.05 * a.norm();
}

Matrix freeResponseOf(const Matrix& a, const Vector& initial, double step, int count) {
    const Matrix transition = exponentialOf(a * step);
    Matrix states = initial.replicate(1, count);
    for (int k = 1; k < count; ++k) {
        states.col(k) = transition * states.col(k - 1);
    }
    return states;
}

KalmanDesign::KalmanDesign(const ObservedModel& observed, const NoiseLevels& noise)
    : scales_(observed.scales), linear_(designModelAt(observed, observed.startPoint())),
      weightedSensors_(linear_.c.transpose() * noise.measurement.cwiseInverse().asDiagonal()),
      process_(noise.process.cwiseQuotient(scales_.cwiseAbs2()).asDiagonal()),
      initial_(noise.initial.cwiseQuotient(scales_.cwiseAbs2()).asDiagonal()) {
    requireDetectable(observed);
    if (const std::optional<Matrix> solution =
            solveRiccati(linear_.a.transpose(), weightedSensors_ * linear_.c, process_)) {
        steady_ = solutionOf(*solution);
    }
}

KalmanDesign::Solution KalmanDesign::after(double time) const {
    return solutionOf(riccatiAfter(linear_.a, weightedSensors_ * linear_.c, process_, initial_, time));
}

KalmanDesign::Solution KalmanDesign::solutionOf(const Matrix& scaledCovariance) const {
    return {scales_.asDiagonal() * scaledCovariance * scales_.asDiagonal(),
            scales_.asDiagonal() * (scaledCovariance * weightedSensors_)};
}

} // namespace retort
