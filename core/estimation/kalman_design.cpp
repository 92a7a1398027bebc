#include "estimation/kalman_design.h"

#include "estimation/observability.h"
#include "numerics/state_space/linear_flow.h"
#include "numerics/state_space/riccati.h"

namespace retort {

void requireDetectable(const ObservedModel& observed) {
    requireSlopesAtStart(observed);

    if (const Sight sight = sightOf(designModelAt(observed, observed.startPoint())); !sight.isDetectable) {
        throw Unsuitable("a Kalman gain cannot be designed at the model's start, where " + hiddenText(observed, sight) +
                         "; measure more");
    }
}

KalmanDesign::KalmanDesign(const ObservedModel& observed, const NoiseLevels& noise)
    : doubts_(observed.doubts), linear_(designModelAt(observed, observed.startPoint())),
      weightedSensors_(linear_.c.transpose() * noise.measurement.cwiseInverse().asDiagonal()),
      process_(noise.process.cwiseQuotient(doubts_.cwiseAbs2()).asDiagonal()),
      initial_(noise.initial.cwiseQuotient(doubts_.cwiseAbs2()).asDiagonal()) {
    requireDetectable(observed);
    if (const std::optional<Matrix> solution =
            solveRiccati(linear_.a.transpose(), weightedSensors_ * linear_.c, process_)) {
        steady_ = momentOf(*solution);
    }
}

KalmanDesign::Moment KalmanDesign::after(double time) const {
    return momentOf(riccatiAfter(linear_.a, weightedSensors_ * linear_.c, process_, initial_, time));
}

KalmanDesign::Moment KalmanDesign::momentOf(const Matrix& scaledCovariance) const {
    return {doubts_.asDiagonal() * scaledCovariance * doubts_.asDiagonal(),
            doubts_.asDiagonal() * (scaledCovariance * weightedSensors_)};
}

} // namespace retort
