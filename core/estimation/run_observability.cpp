#include "dynamics/simulation/simulation.h"
#include "estimation/observability.h"
#include "numerics/linear/symmetric.h"
#include "support/parallel.h"
#include "support/text.h"

#include <atomic>

namespace retort {
namespace {

/// A run is given up after this many steps if, at its pace, it would exceed mostSimulationSteps. A large model, whose
/// steps cost more, is judged sooner.
constexpr Range trialSteps{100'000, 1'000'000};
constexpr double trialStepsTimesStates = 20'000'000;
/// Each initial state is perturbed by this many scales, and by twice and four times as many.
constexpr double perturbation = 2e-5;
constexpr int perturbationCount = 3;
constexpr double tolerance = 1e-11;
constexpr double looserTolerance = 1e-9;
/// A direction is observable if its sensitivity is this many times the error of that sensitivity.
constexpr double margin = 10;
/// Forming the Gramian leaves no digits in sensitivities below this fraction of the largest.
constexpr double leastShare = 1e-7;
/// A state is unobservable if its squared components in the unobservable directions sum to more than this.
constexpr double leastSquaredComponent = 1e-4;

/// The perturbation of a state, with the sign that stays in its range.
double perturbationOf(const ObservedModel& observed, int state) {
    const double size = perturbation * observed.scales[state];
    return observed.setting.initial[state] + 4 * size <= observed.setting.bounds[state].high ? size : -size;
}

/// A column for each sensor, with the evenly spaced times first and the early times after them.
Matrix readingsOf(const ObservedModel& observed, const Trajectory& rows) {
    const int earlyTimes = sizeOf(rows.time) - readingsOverHorizon;
    Matrix readings(rows.time.size(), observed.sensorCount());
    for (int i = 0; i < observed.sensorCount(); ++i) {
        std::vector<double> values = rows.outputs[observed.sensors[i]];
        std::rotate(values.begin() + 1, values.begin() + 1 + earlyTimes, values.end());
        readings.col(i) = toVector(values);
    }
    return readings;
}

/// Before the first even time come geometrically spaced ones, which lie close together down to a tenth of the shortest
/// time constant. So the response to the start is sampled however long the run is.
std::vector<double> readingTimesOf(const ObservedModel& observed, double until) {
    constexpr int sparseTimes = 10;
    constexpr int timesPerQuartering = 8;
    constexpr int mostEarlyTimes = 2000;
    const double spacing = until / (readingsOverHorizon - 1);
    const double fastestRate = linearModelAt(observed, observed.startPoint()).a.cwiseAbs().rowwise().sum().maxCoeff();
    std::vector<double> times{0};
    for (int k = mostEarlyTimes; k > 0; --k) {
        const double time = spacing * std::pow(4, -static_cast<double>(k) / timesPerQuartering);
        if (time * fastestRate > 0.1 || (k % timesPerQuartering == 0 && k / timesPerQuartering <= sparseTimes)) {
            times.push_back(time);
        }
    }
    for (int k = 1; k < readingsOverHorizon; ++k) {
        times.push_back(std::min(until, k * spacing));
    }
    return times;
}

int trialStepsOf(const Model& model) {
    return static_cast<int>(std::clamp(trialStepsTimesStates / model.stateCount(), trialSteps.low, trialSteps.high));
}

/// Simulates, and gives up early on a run that cannot reach its end. A looser tolerance that helps stays in `options`.
Simulation runWithinLimit(const Model& model, const Setting& setting, SimulationOptions& options,
                          const Monitor& monitor) {
    Simulation run = simulate(model, setting, options, monitor);
    if (!run.failure || run.steps < options.mostSteps) {
        return run;
    }
    // The tight tolerance may cause the short steps. Rounding can exceed it in a state that starts near zero, and it
    // calls for high orders of BDF, which are not A-stable and keep a lightly damped oscillation from decaying.
    SimulationOptions looser = options;
    looser.relativeTolerance = looserTolerance;
    looser.method = fasterMethod(model, looserTolerance);
    looser.mostSteps = trialStepsOf(model);
    Simulation second = simulate(model, setting, looser, monitor);
    if (!second.failure) {
        options = looser;
        return second;
    }
    // Neither run got beyond the first reading that both lack.
    const std::size_t readings = std::max(run.atTimes.time.size(), second.atTimes.time.size());
    const double reach = options.times.at(std::min(readings, options.times.size() - 1));
    if (reach / options.until >= static_cast<double>(looser.mostSteps) / mostSimulationSteps) {
        options.mostSteps = mostSimulationSteps;
        return simulate(model, setting, options, monitor);
    }
    run.failure = {run.failure->place, "too-many-steps",
                   "the run is still changing after " + counted(looser.mostSteps, "step") +
                       ", and at that pace would exceed the limit of " + counted(mostSimulationSteps, "step") +
                       "; choose 'until' below " + briefNumber(reach, 2)};
    return run;
}

/// Second-order one-sided differences, from the `readings` of the perturbed runs and the nominal `base`.
void addDifferences(RunSensitivities& result, const ObservedModel& observed, const std::vector<Matrix>& readings,
                    const Matrix& base) {
    result.errors = result.sensitivities =
        OutputSensitivities(observed.sensorCount(), Matrix(base.rows(), observed.size()));
    for (int j = 0; j < observed.size(); ++j) {
        const double step = perturbationOf(observed, j) / observed.scales[j];
        const auto change = [&](int which) -> Matrix { return readings[perturbationCount * j + which] - base; };
        const Matrix fine = (4 * change(0) - change(1)) / (2 * step);
        const Matrix coarse = (4 * change(1) - change(2)) / (4 * step);
        const auto isKnown = (fine + coarse).array().isFinite().eval();
        for (int i = 0; i < observed.sensorCount(); ++i) {
            result.sensitivities[i].col(j) = isKnown.col(i).select(fine.col(i), 0);
            result.errors[i].col(j) = isKnown.col(i).select(fine.col(i) - coarse.col(i), 0);
        }
    }
}

} // namespace

RunSensitivities runSensitivitiesOf(const ObservedModel& observed, double until, const Monitor& monitor) {
    SimulationOptions options{.until = until,
                              .times = readingTimesOf(observed, until),
                              .relativeTolerance = tolerance,
                              .mostSteps = trialStepsOf(*observed.model),
                              .keepsPath = false};
    const int size = observed.size();
    const int perturbedRuns = perturbationCount * size;
    const double firstShare = 1.0 / (1 + perturbedRuns);
    const Simulation nominal =
        runWithinLimit(*observed.model, observed.setting, options, partOf(monitor, 0, firstShare));
    monitor.throwIfCancelled();
    if (nominal.failure) {
        return {.failure = nominal.failure};
    }
    RunSensitivities result;
    const Trajectory& rows = nominal.atTimes;
    for (int k = 0; k < sizeOf(rows.time); k = std::max(k, sizeOf(rows.time) - readingsOverHorizon) + 1) {
        result.times.push_back(rows.time[k]);
        std::vector<double>& states = result.states.emplace_back(size);
        std::transform(rows.outputs.begin(), rows.outputs.begin() + size, states.begin(),
                       [k](const std::vector<double>& column) { return column[k]; });
    }
    // A run from nearly the same start should take about as many steps.
    options.mostSteps = std::min(mostSimulationSteps, 5 * nominal.steps + 20'000);
    std::vector<Matrix> readings(perturbedRuns);
    std::vector<std::optional<Diagnostic>> failures(perturbedRuns);
    // Only runs after a failed one are skipped, so the first failure is the same on any number of threads.
    std::atomic<int> failedRun = perturbedRuns;
    const auto runOne = [&](int index, const Monitor& own) {
        if (index > failedRun) {
            return;
        }
        Setting setting = observed.setting;
        setting.initial[index / perturbationCount] +=
            std::ldexp(perturbationOf(observed, index / perturbationCount), index % perturbationCount);
        SimulationOptions ownOptions = options;
        const Simulation run = runWithinLimit(*observed.model, setting, ownOptions, own);
        failures[index] = run.failure;
        if (run.failure) {
            failedRun = index;
        } else {
            readings[index] = readingsOf(observed, run.atTimes);
        }
    };
    if (!forEachInParallel(perturbedRuns, partOf(monitor, firstShare, 1), runOne)) {
        throw Cancelled();
    }
    const auto failed = std::ranges::find_if(failures, [](const auto& one) { return one.has_value(); });
    if (failed != failures.end()) {
        return {.failure = *failed};
    }
    addDifferences(result, observed, readings, readingsOf(observed, rows));
    return result;
}

RunObservability runObservabilityOf(const RunSensitivities& run, const std::vector<int>& sensors) {
    const Eigen::Index size = run.sensitivities.front().cols();
    Matrix gramian = Matrix::Zero(size, size);
    Matrix noise = gramian;
    for (const int sensor : sensors) {
        const double weight = 1 / std::max(run.sensitivities[sensor].squaredNorm(), 1e-300);
        gramian += weight * (run.sensitivities[sensor].transpose() * run.sensitivities[sensor]);
        noise += weight * (run.errors[sensor].transpose() * run.errors[sensor]);
    }
    const EigenPairs pairs = symmetricEigenPairs(gramian);
    RunObservability observability;
    Vector squaredComponents = Vector::Zero(size);
    for (int k = 0; k < size; ++k) {
        const Vector direction = pairs.vectors.col(k);
        if (pairs.values[k] >
            margin * margin * direction.dot(noise * direction) + leastShare * leastShare * pairs.values[0]) {
            ++observability.rank;
        } else {
            squaredComponents += direction.cwiseAbs2();
        }
    }
    for (int j = 0; j < size; ++j) {
        if (squaredComponents[j] > leastSquaredComponent) {
            observability.unobservable.push_back(j);
        }
    }
    return observability;
}

} // namespace retort
