#include "dynamics/cycles/simulation_search.h"

#include "dynamics/cycles/cycle_inspector.h"
#include "numerics/random.h"

#include <numeric>

namespace retort {
namespace {

constexpr int mostSteps = 12'000;
constexpr int mostGuessPieces = 150;
constexpr int fewestOscillatingRows = 600;

int sampleCountOf(const DiagramOptions& options) {
    return options.effort == Effort::Thorough ? 12 : 4;
}

} // namespace

Simulation runUntilSettled(SteadySystem& system, const Vector& position, const Monitor& monitor) {
    system.moveTo(position);
    double slowest = infinity;
    for (const std::complex<double> value : system.spectrum().eigenvalues) {
        slowest = std::abs(value) > 0 ? std::min(slowest, std::abs(value)) : slowest;
    }
    // A cycle can be far slower than any mode at one point. An oscillation meets the limit of steps long before this
    // time, and a run that comes to rest takes only a few more steps to reach it.
    const double until = std::clamp(1e4 / slowest, 1e-50, 1e50);
    const Setting setting{system.parameters(), system.states(), system.model().boundsAt(system.parameters())};
    constexpr double tolerance = 1e-6;
    // The method is fixed, since otherwise reaching the limit of steps would count as a failure and repeat the run.
    const Method method = fasterMethod(system.model(), tolerance);
    return simulate(system.model(), setting,
                    {.until = until, .relativeTolerance = tolerance, .mostSteps = mostSteps, .method = method},
                    monitor.withoutProgress());
}

Vector endOfRun(SteadySystem& system, const Vector& position, const Monitor& monitor) {
    const Trajectory path = runUntilSettled(system, position, monitor).path;
    Vector end = position;
    for (int i = 0; i < system.size() && !path.time.empty(); ++i) {
        end[i] = path.outputs[system.coordinates().independent[i]].back();
    }
    return end;
}

bool keepsOscillating(const Trajectory& path, const SteadySystem& system) {
    const int rows = sizeOf(path.time);
    const auto oscillates = [&](int state) {
        const std::span<const double> values = path.outputs[state];
        const auto [earlierLow, earlierHigh] = std::ranges::minmax(values.first(rows * 2 / 3));
        const std::span<const double> late = values.last(rows / 3);
        const auto [low, high] = std::ranges::minmax(late);
        int crossings = 0;
        for (int i = 1; i < sizeOf(late); ++i) {
            crossings += (late[i - 1] < std::midpoint(low, high)) != (late[i] < std::midpoint(low, high)) ? 1 : 0;
        }
        return crossings >= 3 && high - low > 1e-5 * std::abs(high) && high - low < 30 * (earlierHigh - earlierLow);
    };
    return rows >= fewestOscillatingRows && std::ranges::any_of(system.coordinates().independent, oscillates);
}

std::optional<Cycle> cycleAtEndOf(const Trajectory& path, const SteadySystem& system, double parameter) {
    const int rows = sizeOf(path.time);
    Matrix points(system.size(), rows);
    for (int i = 0; i < system.size(); ++i) {
        points.row(i) = toVector(path.outputs[system.coordinates().independent[i]]);
    }
    const int first = rows - std::min(rows, std::max(rows / 3, 300));
    const Vector amplitude = amplitudesOf({{}, points.rightCols(rows - first)});
    const Vector size = points.rightCols(1).cwiseAbs() + system.typicalSizes().head(system.size());
    if (rows < fewestOscillatingRows || !(scaledMaxNorm(amplitude, size) > 1e-4)) {
        return std::nullopt;
    }
    // Goes back to the last nearby crossing of a Poincaré section, which is the plane normal to the motion at the end.
    const Vector scale = amplitude.cwiseMax(1e-6 * size);
    const Vector heading = (points.col(rows - 1) - points.col(rows - 3)).cwiseQuotient(scale);
    const auto offsetAt = [&](int row) -> Vector {
        return (points.col(row) - points.col(rows - 1)).cwiseQuotient(scale);
    };
    int start = rows - 1;
    double share = 0;
    for (bool hasLeft = false; --start >= first;) {
        hasLeft = hasLeft || offsetAt(start).norm() > 0.3;
        const double before = offsetAt(start).dot(heading);
        const double after = offsetAt(start + 1).dot(heading);
        share = before / (before - after);
        if (hasLeft && before < 0 && after >= 0 &&
            ((1 - share) * offsetAt(start) + share * offsetAt(start + 1)).norm() < 0.02) {
            break;
        }
    }
    if (start < first) {
        return std::nullopt;
    }
    const double begin = std::lerp(path.time[start], path.time[start + 1], share);
    const double period = path.time.back() - begin;
    // The integrator's own steps show where the orbit needs resolving.
    std::vector<double> mesh{0};
    const int stride = std::max(2, (rows - start) / mostGuessPieces + 1);
    for (int row = start + stride; row + stride / 2 < rows - 1; row += stride) {
        if (const double phase = (path.time[row] - begin) / period; phase > mesh.back() + 1e-13) {
            mesh.push_back(phase);
        }
    }
    mesh.push_back(1);
    const auto valueAt = [&](double phase) -> Vector {
        const double time = begin + phase * period;
        const auto row = std::min<long>(std::ranges::upper_bound(path.time, time) - path.time.begin(), rows - 1);
        const double fraction = (time - path.time[row - 1]) / (path.time[row] - path.time[row - 1]);
        return (1 - fraction) * points.col(row - 1) + fraction * points.col(row);
    };
    return Cycle{PeriodicFunction::sampled(mesh, system.size(), valueAt), std::log(period), parameter};
}

std::vector<double> spreadProbes(const DiagramOptions& options) {
    const Range range = options.parameter.range;
    const int samples = sampleCountOf(options);
    std::vector<double> values;
    for (int sample = 0; sample < samples; ++sample) {
        const double fraction = (sample + 0.437) / samples;
        values.push_back(range.at(fraction));
        if (range.low > 0 && range.high > 20 * range.low && sample % 2 == 0) {
            values.push_back(range.low * std::pow(range.high / range.low, fraction));
        }
    }
    return values;
}

std::vector<double> probesOfGaps(const Diagram& diagram, const DiagramOptions& options) {
    const Range range = options.parameter.range;
    const int most = 3 * sampleCountOf(options) - sizeOf(spreadProbes(options));
    std::set<double> marks{range.low, range.high};
    for (const SpecialPoint& point : diagram.points) {
        marks.insert(point.parameter);
    }
    std::vector<double> values;
    for (auto mark = marks.begin(); std::next(mark) != marks.end() && sizeOf(values) < most; ++mark) {
        const Range gap{*mark, *std::next(mark)};
        if (gap.width() > 1e-5 * range.width() && stableRegimesNear(diagram, gap.at(0.5)).empty()) {
            values.push_back(gap.at(0.5));
        }
    }
    return values;
}

std::vector<Vector> startsAt(const Diagram& diagram, const SteadySystem& system, double parameter, int sample) {
    RandomStream random(sample);
    const auto scattered = [&](Vector position, double share) {
        for (int i = 0; i < system.size(); ++i) {
            const Range bounds = system.bounds()[i];
            const double size =
                bounds.isBounded() ? 0.2 * bounds.width() : std::abs(position[i]) + system.typicalSizes()[i];
            position[i] = std::clamp(position[i] + share * size * random.between(-1, 1), bounds.low, bounds.high);
        }
        position[system.size()] = parameter;
        return position;
    };
    std::vector<Vector> starts{scattered(system.start(), 1e-3), scattered(system.start(), 2)};
    for (const SteadyPoint& point : steadyPointsNear(diagram, parameter)) {
        if (!point.isStable() && starts.size() < 5) {
            starts.push_back(scattered(system.positionOf(point.states, {parameter}), 0.01));
        }
    }
    return starts;
}

} // namespace retort
