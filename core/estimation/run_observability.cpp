#include "estimation/run_observability.h"

#include "dynamics/simulation/simulation.h"
#include "numerics/linear/symmetric.h"
#include "support/parallel.h"
#include "support/text.h"

#include <atomic>

namespace retort {
namespace {

/// A run is given up if, after so many steps, its pace would not take it to the end within mostSimulationSteps. A large
/// model, whose steps cost more, is judged sooner.
constexpr Range trialSteps{100'000, 1'000'000};
constexpr double trialStepsTimesStates = 20'000'000;
/// In doubts. Runs start this far off, and twice and four times as far.
constexpr double nudge = 2e-5;
constexpr int nudgeCount = 3;
constexpr double tolerance = 1e-11;
constexpr double looserTolerance = 1e-9;
/// A direction shows if its response is this many times its error.
constexpr double margin = 10;
/// Squaring the responses leaves no digits below this share of the largest.
constexpr double leastShare = 1e-7;

/// To the side that stays in the range.
double nudgeOf(const ObservedModel& observed, int state) {
    const double size = nudge * observed.doubts[state];
    return observed.setting.initial[state] + 4 * size <= observed.setting.bounds[state].high ? size : -size;
}

/// One column a sensor: the even times, then the early ones, which the run has second.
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

/// Runs with `options`, whose limit on steps is only that of a first attempt, and gives up early on a run that cannot
/// reach its end. If it takes the looser tolerance to get there, that is left in `options`.
Simulation runWithinLimit(const Model& model, const Setting& setting, SimulationOptions& options,
                          const Monitor& monitor) {
    Simulation run = simulate(model, setting, options, monitor);
    if (!run.failure || run.steps < options.mostSteps) {
        return run;
    }
    // Short steps may be the tolerance's doing. Rounding can exceed it in a state that starts near zero, and it calls
    // for the higher orders of BDF, which are not A-stable and so never let a lightly damped oscillation die out.
    SimulationOptions looser = options;
    looser.relativeTolerance = looserTolerance;
    looser.method = quickerMethod(model, looserTolerance);
    looser.mostSteps = trialStepsOf(model);
    Simulation second = simulate(model, setting, looser, monitor);
    if (!second.failure) {
        options = looser;
        return second;
    }
    // The first reading that both missed bounds how far they came.
    const std::size_t readings = std::max(run.atTimes.time.size(), second.atTimes.time.size());
    const double reach = options.times.at(std::min(readings, options.times.size() - 1));
    if (reach / options.until >= static_cast<double>(looser.mostSteps) / mostSimulationSteps) {
        options.mostSteps = mostSimulationSteps;
        return simulate(model, setting, options, monitor);
    }
    run.failure->message = "the run is still changing after " + counted(looser.mostSteps, "step") +
                           ", and at that pace would exceed the limit of " + counted(mostSimulationSteps, "step") +
                           "; choose 'until' below " + briefNumber(reach, 2);
    return run;
}

} // namespace

RunResponses runResponsesOf(const ObservedModel& observed, double until, const Monitor& monitor) {
    SimulationOptions options{.until = until,
                              .times = readingTimesOf(observed, until),
                              .relativeTolerance = tolerance,
                              .mostSteps = trialStepsOf(*observed.model),
                              .keepsPath = false};
    const int size = observed.size();
    const int nudgedRuns = nudgeCount * size;
    const double firstShare = 1.0 / (1 + nudgedRuns);
    const Simulation nominal =
        runWithinLimit(*observed.model, observed.setting, options, partOf(monitor, 0, firstShare));
    monitor.throwIfCancelled();
    RunResponses result{.failure = nominal.failure};
    if (result.failure) {
        return result;
    }
    const Trajectory& rows = nominal.atTimes;
    for (int k = 0; k < sizeOf(rows.time); k = std::max(k, sizeOf(rows.time) - readingsOverHorizon) + 1) {
        result.times.push_back(rows.time[k]);
        std::vector<double>& states = result.states.emplace_back(size);
        std::transform(rows.outputs.begin(), rows.outputs.begin() + size, states.begin(),
                       [k](const std::vector<double>& column) { return column[k]; });
    }
    // A run from nearly the same start should take about as many steps.
    options.mostSteps = std::min(mostSimulationSteps, 5 * nominal.steps + 20'000);
    std::vector<Matrix> readings(nudgedRuns);
    std::vector<std::optional<Diagnostic>> failures(nudgedRuns);
    // Only runs after a failed one are skipped, so the first failure is the same on any number of threads.
    std::atomic<int> failedRun = nudgedRuns;
    const auto runOne = [&](int index, const Monitor& own) {
        if (index > failedRun) {
            return;
        }
        Setting setting = observed.setting;
        setting.initial[index / nudgeCount] += std::ldexp(nudgeOf(observed, index / nudgeCount), index % nudgeCount);
        SimulationOptions ownOptions = options;
        const Simulation run = runWithinLimit(*observed.model, setting, ownOptions, own);
        failures[index] = run.failure;
        if (run.failure) {
            failedRun = index;
        } else {
            readings[index] = readingsOf(observed, run.atTimes);
        }
    };
    if (!forEachInParallel(nudgedRuns, partOf(monitor, firstShare, 1), runOne)) {
        throw Cancelled();
    }
    if (const auto failed = std::ranges::find_if(failures, [](const auto& one) { return one.has_value(); });
        failed != failures.end()) {
        result.failure = *failed;
        return result;
    }
    const Matrix base = readingsOf(observed, rows);
    result.errors = result.responses = Responses(observed.sensorCount(), Matrix(base.rows(), size));
    for (int j = 0; j < size; ++j) {
        const double step = nudgeOf(observed, j) / observed.doubts[j];
        const auto change = [&](int which) -> Matrix { return readings[nudgeCount * j + which] - base; };
        const Matrix fine = (4 * change(0) - change(1)) / (2 * step);
        const Matrix coarse = (4 * change(1) - change(2)) / (4 * step);
        // A reading without a value tells nothing.
        const auto isKnown = (fine + coarse).array().isFinite().eval();
        for (int i = 0; i < observed.sensorCount(); ++i) {
            result.responses[i].col(j) = isKnown.col(i).select(fine.col(i), 0);
            result.errors[i].col(j) = isKnown.col(i).select(fine.col(i) - coarse.col(i), 0);
        }
    }
    return result;
}

RunSight runSightOf(const RunResponses& run, const std::vector<int>& sensors) {
    const Eigen::Index size = run.responses.front().cols();
    Matrix gramian = Matrix::Zero(size, size);
    Matrix noise = gramian;
    for (const int sensor : sensors) {
        const double weight = 1 / std::max(run.responses[sensor].squaredNorm(), 1e-300);
        gramian += weight * (run.responses[sensor].transpose() * run.responses[sensor]);
        noise += weight * (run.errors[sensor].transpose() * run.errors[sensor]);
    }
    const EigenPairs pairs = symmetricEigenPairs(gramian);
    RunSight sight;
    Vector hiddenShares = Vector::Zero(size);
    for (int k = 0; k < size; ++k) {
        const Vector direction = pairs.vectors.col(k);
        if (pairs.values[k] >
            margin * margin * direction.dot(noise * direction) + leastShare * leastShare * pairs.values[0]) {
            ++sight.rank;
        } else {
            hiddenShares += direction.cwiseAbs2();
        }
    }
    for (int j = 0; j < size; ++j) {
        if (hiddenShares[j] > 1e-4) {
            sight.hiddenStates.push_back(j);
        }
    }
    return sight;
}

} // namespace retort
