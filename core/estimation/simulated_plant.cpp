#include "estimation/simulated_plant.h"

#include "estimation/predictor.h"
#include "numerics/distributions.h"
#include "numerics/random.h"
#include "support/text.h"

namespace retort {
namespace {

/// Each sensor and state has its own random stream, so that adding one leaves the noise of the others unchanged.
double normalDraw(std::uint64_t seed, int output, bool isSensor, int row) {
    return normalQuantile(std::max(0x1p-54, uniformDraw(scrambled(seed) + 2 * output + (isSensor ? 1 : 0), row)));
}

Vector disturbed(const ObservedModel& plant, const Vector& states, const Matrix& covariance, std::uint64_t seed,
                 int row) {
    Vector draws(states.size());
    for (int j = 0; j < draws.size(); ++j) {
        draws[j] = normalDraw(seed, j, false, row);
    }
    Vector moved = states + choleskyRootOf(covariance) * draws;
    for (int j = 0; j < moved.size(); ++j) {
        moved[j] = plant.setting.bounds[j].contains(moved[j]) ? moved[j] : states[j];
    }
    return moved;
}

} // namespace

std::vector<double> offsetInitialStates(const ObservedModel& observed, const Vector& variances) {
    std::vector<double> states = observed.setting.initial;
    for (int j = 0; j < observed.size(); ++j) {
        const double start = states[j];
        const double size = std::sqrt(variances[j]);
        const Range bounds = observed.setting.bounds[j];
        const bool goesDown = start + size > bounds.high || (j % 2 == 1 && start != 0 && start - size > bounds.low);
        states[j] = goesDown ? std::max(start - size, bounds.low) : start + size;
    }
    return states;
}

SimulatedPlant simulatePlant(const ObservedModel& plant, const PlantTrial& trial, const Monitor& monitor) {
    SimulatedPlant result{.truth = std::vector<std::vector<double>>(plant.reported.size())};
    StatePredictor predictor(plant, trial.times.back(), trial.disturbances);
    StateFunction readings = plant.readings;
    StateFunction reports = plant.reports;
    try {
        predictor.reinitialise(plant.start, toVector(plant.setting.initial));
        for (int row = 0; row < sizeOf(trial.times); ++row) {
            monitor.throwIfCancelled();
            const double time = trial.times[row];
            if (const LinearFlow flow = predictor.advanceTo(time); !trial.disturbances.isZero(0)) {
                predictor.correct(disturbed(plant, toVector(predictor.point().states), flow.noise, trial.seed, row));
            }
            result.log.times.push_back(time);
            const Vector truth = reports.at(predictor.point()).values;
            for (int i = 0; i < truth.size(); ++i) {
                result.truth[i].push_back(truth[i]);
            }
            const Vector exact = readings.at(predictor.point()).values;
            for (int i = 0; i < exact.size(); ++i) {
                if (row % trial.strides[i] == 0 && std::isfinite(exact[i])) {
                    const double noise =
                        std::sqrt(trial.variances[i]) * normalDraw(trial.seed, plant.sensors[i], true, row);
                    result.log.observations.push_back({row, i, exact[i] + noise, time + trial.delays[i]});
                }
            }
        }
    } catch (const RunFailure& failure) {
        result.failure = {failure.place, "run-failed",
                          "the simulated plant stopped at t = " + briefNumber(predictor.point().time) + ": " +
                              failure.cause};
    }
    if (!result.log.times.empty()) {
        result.log.finish(plant.sensorCount());
    }
    return result;
}

} // namespace retort
