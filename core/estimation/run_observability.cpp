#include "estimation/run_observability.h"

#include "dynamics/simulation.h"
#include "numerics/symmetric.h"
#include "support/parallel.h"

namespace retort {
namespace {

constexpr int earlyTimes = 10;
/// In doubts. Runs start this far off, and twice and four times as far.
constexpr double nudge = 2e-5;
constexpr int nudgeCount = 3;
constexpr double tolerance = 1e-11;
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
    Matrix readings(rows.time.size(), observed.sensorCount());
    for (int i = 0; i < observed.sensorCount(); ++i) {
        std::vector<double> values = rows.outputs[observed.sensors[i]];
        std::rotate(values.begin() + 1, values.begin() + 1 + earlyTimes, values.end());
        readings.col(i) = toVector(values);
    }
    return readings;
}

SimulationOptions optionsUntil(double until) {
    SimulationOptions options{.until = until, .times = {0}, .relativeTolerance = tolerance, .keepsPath = false};
    const double spacing = until / (readingsOverHorizon - 1);
    for (int k = earlyTimes; k > 0; --k) {
        options.times.push_back(spacing * std::pow(4, -k));
    }
    for (int k = 1; k < readingsOverHorizon; ++k) {
        options.times.push_back(std::min(until, k * spacing));
    }
    return options;
}

} // namespace

RunResponses runResponsesOf(const ObservedModel& observed, double until, const Monitor& monitor) {
    const SimulationOptions options = optionsUntil(until);
    const int size = observed.size();
    RunResponses result;
    std::vector<Matrix> readings(1 + nudgeCount * size);
    std::vector<std::optional<Diagnostic>> failures(readings.size());
    const auto runOne = [&](int index, const Monitor& own) {
        Setting setting = observed.setting;
        if (index > 0) {
            const int state = (index - 1) / nudgeCount;
            setting.initial[state] += std::ldexp(nudgeOf(observed, state), (index - 1) % nudgeCount);
        }
        const Simulation run = simulate(*observed.model, setting, options, own);
        failures[index] = run.failure;
        readings[index] = run.failure ? Matrix() : readingsOf(observed, run.atTimes);
        for (int k = 0; index == 0 && k < sizeOf(run.atTimes.time); k += k == 0 ? 1 + earlyTimes : 1) {
            result.times.push_back(run.atTimes.time[k]);
            std::vector<double>& states = result.states.emplace_back(size);
            std::transform(run.atTimes.outputs.begin(), run.atTimes.outputs.begin() + size, states.begin(),
                           [k](const std::vector<double>& column) { return column[k]; });
        }
    };
    if (!forEachInParallel(sizeOf(readings), monitor, runOne)) {
        throw Cancelled();
    }
    if (const auto failed = std::ranges::find_if(failures, [](const auto& one) { return one.has_value(); });
        failed != failures.end()) {
        result.failure = *failed;
        return result;
    }
    const Matrix& base = readings.front();
    result.errors = result.responses = Responses(observed.sensorCount(), Matrix(base.rows(), size));
    for (int j = 0; j < size; ++j) {
        const double step = nudgeOf(observed, j) / observed.doubts[j];
        const auto change = [&](int which) -> Matrix { return readings[1 + nudgeCount * j + which] - base; };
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
