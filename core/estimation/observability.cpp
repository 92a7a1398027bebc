#include "estimation/observability.h"

#include "numerics/linear/eigenvalues.h"
#include "numerics/linear/symmetric.h"
#include "numerics/state_space/linear_flow.h"

namespace retort {
namespace {

/// A smaller part of a state in the hidden space is rounding.
constexpr double leastHiddenShare = 1e-8;

} // namespace

Sight sightOf(const LinearModel& linear) {
    // The doubts may be far from the states' true sizes, and the rounding of a large entry would hide a slow mode.
    Matrix a = linear.a;
    const Vector scales = balance(a);
    Sight sight{observableSpaceOf(a, linear.c * scales.asDiagonal())};
    sight.isDetectable = diesOut(a, sight.space.hidden);
    // A matrix without columns has no storage in which to take a row.
    for (int j = 0; j < linear.a.rows() && sight.space.hidden.cols() > 0; ++j) {
        if (sight.space.hidden.row(j).norm() > leastHiddenShare) {
            sight.hiddenStates.push_back(j);
        }
    }
    return sight;
}

std::vector<int> unknowableStates(const ObservedModel& observed, const Sight& sight) {
    std::vector<int> states = sight.hiddenStates;
    std::erase_if(states, [&observed](int state) { return observed.isLogic[state]; });
    return states;
}

std::string hiddenText(const ObservedModel& observed, const Sight& sight) {
    const std::vector<int> states = unknowableStates(observed, sight);
    return observed.statesText(states) + (states.size() == 1 ? " is" : " are") + " not observable from " +
           observed.sensorsText() +
           (sight.isDetectable ? ", though an error there dies out by itself"
                               : ", and an error there does not die out");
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
    // A push takes longer to pass through a row of cells than the time constant of one.
    const double passage = static_cast<double>(a.rows()) / typicalRateOf(a);
    return std::min(std::max(3 / slowest, passage), std::log(100) / growth);
}

Responses responsesOf(const LinearModel& linear, double horizon) {
    const Matrix step = exponentialOf(linear.a * (horizon / (readingsOverHorizon - 1)));
    Responses responses(linear.c.rows(), Matrix(readingsOverHorizon, linear.a.cols()));
    Matrix now = linear.c;
    for (int k = 0; k < readingsOverHorizon; ++k) {
        for (int i = 0; i < now.rows(); ++i) {
            responses[i].row(k) = now.row(i);
        }
        now = now * step;
    }
    return responses;
}

Information informationOf(const Responses& responses, const Vector& deviations, const std::vector<int>& sensors) {
    const Eigen::Index size = responses.front().cols();
    Matrix gramian = Matrix::Zero(size, size);
    for (const int sensor : sensors) {
        const Matrix weighted = responses[sensor].topRows(readingsOverHorizon) / deviations[sensor];
        gramian += weighted.transpose() * weighted;
    }
    const EigenPairs pairs = symmetricEigenPairs(gramian);
    const Vector precisions = pairs.values.cwiseMax(0).array() + 1;
    return {precisions.array().log().sum() / std::log(4),
            (pairs.vectors.cwiseAbs2() * precisions.cwiseInverse()).cwiseSqrt()};
}

} // namespace retort
