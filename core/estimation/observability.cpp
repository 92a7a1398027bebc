#include "estimation/observability.h"

#include "numerics/eigenvalues/eigenvalues.h"
#include "numerics/linear/symmetric.h"
#include "numerics/state_space/linear_flow.h"

namespace retort {
namespace {

/// A smaller component of a state in the unobservable subspace is rounding error.
constexpr double leastUnobservableComponent = 1e-8;

} // namespace

Observability observabilityOf(const ScaledModel& linear) {
    // The scales may be far from the states' true sizes, and the rounding of a large entry would hide a slow mode.
    Matrix a = linear.a;
    const Vector scales = balance(a);
    const ObservableSpace space = observableSpaceOf(a, linear.c * scales.asDiagonal());
    std::vector<int> unobservable;
    // A matrix without columns has no storage in which to take a row.
    for (int j = 0; j < linear.a.rows() && space.unobservable.cols() > 0; ++j) {
        if (space.unobservable.row(j).norm() > leastUnobservableComponent) {
            unobservable.push_back(j);
        }
    }
    return {space, isStableOnSubspace(a, space.unobservable), unobservable};
}

std::vector<int> unobservableStatesOf(const ObservedModel& observed, const Observability& observability) {
    std::vector<int> states = observability.unobservable;
    std::erase_if(states, [&observed](int state) { return observed.isDiscrete[state]; });
    return states;
}

std::string unobservableText(const ObservedModel& observed, const Observability& observability) {
    const std::vector<int> states = unobservableStatesOf(observed, observability);
    return observed.statesText(states) + (states.size() == 1 ? " is" : " are") + " not observable from " +
           observed.sensorsText() +
           (observability.isDetectable ? ", though the error decays by itself" : ", and the error does not decay");
}

double horizonOf(const Matrix& a) {
    double slowest = infinity;
    double growth = 0;
    const double negligible = 1e-12 * a.cwiseAbs().maxCoeff();
    for (const std::complex<double> mode : sortedEigenvalues(a)) {
        const double rate = std::max(std::abs(mode.real()), 0.3 * std::abs(mode.imag()));
        slowest = rate > negligible ? std::min(slowest, rate) : slowest;
        growth = std::max(growth, mode.real());
    }
    // A disturbance takes longer to pass through a series of cells than the time constant of one.
    const double passage = static_cast<double>(a.rows()) / typicalRateOf(a);
    return std::min(std::max(3 / slowest, passage), std::log(100) / growth);
}

OutputSensitivities linearSensitivitiesOf(const ScaledModel& linear, double horizon) {
    const Matrix step = exponentialOf(linear.a * (horizon / (readingsOverHorizon - 1)));
    OutputSensitivities sensitivities(linear.c.rows(), Matrix(readingsOverHorizon, linear.a.cols()));
    Matrix now = linear.c;
    for (int k = 0; k < readingsOverHorizon; ++k) {
        for (int i = 0; i < now.rows(); ++i) {
            sensitivities[i].row(k) = now.row(i);
        }
        now = now * step;
    }
    return sensitivities;
}

Information informationOf(const OutputSensitivities& sensitivities, const Vector& deviations,
                          const std::vector<int>& sensors) {
    const Eigen::Index size = sensitivities.front().cols();
    Matrix gramian = Matrix::Zero(size, size);
    for (const int sensor : sensors) {
        const Matrix weighted = sensitivities[sensor].topRows(readingsOverHorizon) / deviations[sensor];
        gramian += weighted.transpose() * weighted;
    }
    const EigenPairs pairs = symmetricEigenPairs(gramian);
    const Vector precisions = pairs.values.cwiseMax(0).array() + 1;
    return {precisions.array().log().sum() / std::log(4),
            (pairs.vectors.cwiseAbs2() * precisions.cwiseInverse()).cwiseSqrt()};
}

} // namespace retort
