#include "estimation/simulated_plant.h"

#include "estimation/predictor.h"
#include "numerics/distributions.h"
#include "numerics/random.h"
#include "support/text.h"

namespace retort {
namespace {

/// Each sensor and state has a stream of its own, so that one more leaves the others' noise as it was.
double normalDraw(std::uint64_t seed, int output, bool isSensor, int row) {
    return normalQuantile(std::max(0x1p-54, uniformDraw(scrambled(seed) + 2 * output + (isSensor ? 1 : 0), row)));
}

Vector disturbed(const ObservedModel& plant, const Vector& states, const Matrix& covariance, std::uint64_t seed,
                 int row) {
    Vector draws(states.size());
    for (int j = 0; j < draws.size(); ++j) {
        draws[j] = normalDraw(seed, j, false, row);
    }
    Vector moved = states + rootOf(covariance) * draws;
    for (int j = 0; j < moved.size(); ++j) {
        moved[j] = plant.setting.bounds[j].contains(moved[j]) ? moved[j] : states[j];
    }
    return moved;
}

} // namespace

SimulatedPlant simulatePlant(const ObservedModel& plant, const PlantTrial& trial, const Monitor& monitor) {
    SimulatedPlant result{.truth = std::vector<std::vector<double>>(plant.reported.size())};
    Predictor predictor(plant, trial.times.back(), trial.disturbances);
    Slopes readings = plant.readings;
    Slopes reports = plant.reports;
    try {
        predictor.place(plant.start, toVector(plant.setting.initial));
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
        result.failure = {failure.place, "the simulated plant stopped at t = " + briefNumber(predictor.point().time) +
                                             ": " + failure.cause};
    }
    if (!result.log.times.empty()) {
        result.log.finish(plant.sensorCount());
    }
    return result;
}

} // namespace retort
