#include "dynamics/branches/diagram.h"

#include <array>
#include <functional>

namespace retort {
namespace {

struct PointNames {
    const char* key;
    const char* noun;
    const char* tag;
};

const PointNames& namesOf(PointType type) {
    // In the order of PointType.
    static constexpr auto names = std::to_array<PointNames>({
        {"fold", "fold", "F"},
        {"hopf", "Hopf point", "H"},
        {"branch", "branch point", "BP"},
        {"cycle_fold", "cycle fold", "CF"},
        {"period_doubling", "period doubling", "PD"},
        {"torus", "torus point", "TR"},
        {"cycle_branch", "cycle branch point", "CB"},
        {"homoclinic", "homoclinic orbit", "HC"},
        {"cusp", "cusp", "CP"},
        {"bogdanov_takens", "Bogdanov-Takens point", "BT"},
        {"generalized_hopf", "generalized Hopf point", "GH"},
        {"zero_hopf", "zero-Hopf point", "ZH"},
    });
    return names.at(static_cast<int>(type));
}

template <class Curve>
auto pointsNear(const std::vector<Curve>& curves, double parameter) {
    decltype(Curve::points) found;
    for (const Curve& curve : curves) {
        for (int i = 1; i < sizeOf(curve.points); ++i) {
            const auto& a = curve.points[i - 1];
            const auto& b = curve.points[i];
            if ((a.parameter < parameter) != (b.parameter < parameter)) {
                const bool isFirstNearer = std::abs(a.parameter - parameter) < std::abs(b.parameter - parameter);
                found.push_back(b.type || (isFirstNearer && !a.type) ? a : b);
            }
        }
    }
    return found;
}

} // namespace

std::string keyOf(PointType type) {
    return namesOf(type).key;
}

std::string nounFor(PointType type) {
    return namesOf(type).noun;
}

std::string tagOf(PointType type) {
    return namesOf(type).tag;
}

std::string keyOf(Criticality criticality) {
    return std::array{"", "supercritical", "subcritical", "degenerate"}.at(static_cast<int>(criticality));
}

Diagram withIntegrators(Diagram diagram) {
    for (Branch& branch : diagram.branches) {
        for (SteadyPoint& point : branch.points) {
            point.spectrum.addIntegrators(diagram.integratorCount);
        }
    }
    return diagram;
}

std::vector<SteadyPoint> steadyPointsNear(const Diagram& diagram, double parameter) {
    return pointsNear(diagram.branches, parameter);
}

Regime regimeOf(const SteadyPoint& point) {
    Regime regime{std::vector<Range>(point.states.size())};
    std::ranges::transform(point.states, regime.extents.begin(), [](double value) { return Range{value, value}; });
    return regime;
}

Regime regimeOf(const CyclePoint& point) {
    return {point.extents, point.period};
}

std::vector<Regime> stableRegimesNear(const Diagram& diagram, double parameter) {
    std::vector<Regime> regimes;
    const auto addStable = [&regimes]<class Point>(const std::vector<Point>& points) {
        for (const Point& point : points) {
            if (std::invoke(&Point::isStable, point)) {
                regimes.push_back(regimeOf(point));
            }
        }
    };
    addStable(pointsNear(diagram.branches, parameter));
    addStable(pointsNear(diagram.cycleBranches, parameter));
    return regimes;
}

} // namespace retort
