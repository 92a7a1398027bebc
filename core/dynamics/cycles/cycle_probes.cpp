#include "dynamics/cycles/cycle_probes.h"

#include "numerics/random.h"

#include <set>

namespace retort {
namespace {

int sampleCountOf(const DiagramOptions& options) {
    return options.effort == Effort::Thorough ? 12 : 4;
}

} // namespace

Vector positionAt(const SteadySystem& system, double parameter, std::span<const double> states) {
    Vector position = system.positionOf(states);
    position[system.size()] = parameter;
    return position;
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
    const auto hasStable = [](const auto& points) {
        return std::ranges::any_of(points, [](const auto& point) { return isStable(point); });
    };
    std::vector<double> values;
    for (auto mark = marks.begin(); std::next(mark) != marks.end() && sizeOf(values) < most; ++mark) {
        const Range gap{*mark, *std::next(mark)};
        if (gap.width() > 1e-5 * range.width() && !hasStable(steadyPointsNear(diagram, gap.at(0.5))) &&
            !hasStable(cyclesNear(diagram, gap.at(0.5)))) {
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
            const double size = bounds.isBounded() ? 0.2 * bounds.width() : std::abs(position[i]) + system.typical()[i];
            position[i] = std::clamp(position[i] + share * size * random.between(-1, 1), bounds.low, bounds.high);
        }
        position[system.size()] = parameter;
        return position;
    };
    std::vector<Vector> starts{scattered(system.start(), 1e-3), scattered(system.start(), 2)};
    for (const SteadyPoint& point : steadyPointsNear(diagram, parameter)) {
        if (!point.isStable() && starts.size() < 5) {
            starts.push_back(scattered(positionAt(system, parameter, point.states), 0.01));
        }
    }
    return starts;
}

} // namespace retort
