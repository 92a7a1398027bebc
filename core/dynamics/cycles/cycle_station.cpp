#include "dynamics/cycles/cycle_station.h"

#include "dynamics/cycles/floquet.h"
#include "numerics/scalar_root.h"

#include <numeric>

namespace retort {
namespace {

constexpr double detailInPiece = 0.45;
constexpr int fewestPieces = 16;
constexpr int mostPieces = 600;

/// Below this slope of the parameter along a family, its sign is that of the discretisation error. Families are that
/// upright in a canard explosion and near a homoclinic orbit.
constexpr double noisySlope = 2e-5;

/// A state that hardly moves need not be resolved relative to its own swing.
Vector resolutionScale(const PeriodicFunction& orbit, const CycleScale& scale) {
    const Vector swing = swingOf(orbit);
    return swing.cwiseMax(0.01 * scaledSize(swing, scale.states) * scale.states);
}

/// Changes sign where a real multiplier passes `value`.
double passing(const CycleStation& station, double value) {
    std::complex<double> product = station.multipliers.empty() ? notANumber : 1;
    for (const std::complex<double> multiplier : station.multipliers) {
        product *= (multiplier - value) / (1 + std::abs(multiplier));
    }
    return product.real();
}

/// A test can also change sign by a jump, where a multiplier of 1e50 has lost its sign to rounding.
bool hasMultiplierNear(const CycleStation& station, double value) {
    return std::ranges::any_of(
        station.multipliers, [value](std::complex<double> multiplier) { return std::abs(multiplier - value) < 0.02; });
}

int outsideCount(const CycleStation& station) {
    return static_cast<int>(
        std::ranges::count_if(station.multipliers, [](std::complex<double> value) { return std::abs(value) > 1; }));
}

/// The cubic that joins two stations on one mesh along their tangents.
class Bridge {
public:
    Bridge(const CycleStation& a, const CycleStation& b, const CycleScale& scale)
        : start_(a.cycle), chord_(b.cycle.plus(-1, a.cycle)), length_(scale.length(chord_)),
          bendAtStart_(scale.unit(a.tangent).times(length_).plus(-1, chord_)),
          bendAtEnd_(scale.unit(b.tangent).times(length_).plus(-1, chord_)) {}

    const Cycle& chord() const { return chord_; }
    double length() const { return length_; }

    Cycle at(double fraction) const {
        const double rest = 1 - fraction;
        return start_.plus(fraction, chord_)
            .plus(fraction * rest * rest, bendAtStart_)
            .plus(-fraction * fraction * rest, bendAtEnd_);
    }

    /// Whether the parameter changes at about one pace all along, so that each of its values has one place.
    bool isEven() const {
        return std::max(std::abs(bendAtStart_.parameter), std::abs(bendAtEnd_.parameter)) <
               0.9 * std::abs(chord_.parameter);
    }

    double fractionAt(double parameter) const {
        const auto miss = [&](double fraction) {
            const double rest = 1 - fraction;
            return start_.parameter - parameter +
                   fraction *
                       (chord_.parameter + rest * (rest * bendAtStart_.parameter - fraction * bendAtEnd_.parameter));
        };
        return findZero(miss, {0, miss(0)}, {1, miss(1)}, 1e-8);
    }

private:
    const Cycle& start_;
    Cycle chord_;
    double length_;
    Cycle bendAtStart_;
    Cycle bendAtEnd_;
};

} // namespace

Vector swingOf(const PeriodicFunction& orbit) {
    return orbit.nodes.rowwise().maxCoeff() - orbit.nodes.rowwise().minCoeff();
}

PeriodicFunction halfPeriodChange(const PeriodicFunction& orbit) {
    PeriodicFunction change = orbit.on(orbit.mesh, 0.5);
    change.nodes -= orbit.nodes;
    return change;
}

Cycle twoLapsOf(const Cycle& cycle, double logFactor) {
    std::vector<double> mesh;
    for (const double lap : {0.0, 0.5}) {
        std::transform(cycle.orbit.mesh.begin(), cycle.orbit.mesh.end() - 1, std::back_inserter(mesh),
                       [lap](double phase) { return lap + phase / 2; });
    }
    mesh.push_back(1);
    return {{mesh, cycle.orbit.nodes.replicate(1, 2)}, cycle.logPeriod + logFactor, cycle.parameter};
}

Cycle oneLapOf(const Cycle& cycle, int laps) {
    std::vector<double> mesh{0};
    for (auto phase = cycle.orbit.mesh.begin() + 1; laps * (*phase + *(phase + 1)) < 2; ++phase) {
        mesh.push_back(laps * *phase);
    }
    mesh.push_back(1);
    const auto valueAt = [&](double phase) { return cycle.orbit.at(phase / laps); };
    return {PeriodicFunction::sampled(mesh, cycle.orbit.nodes.rows(), valueAt), cycle.logPeriod - std::log(laps),
            cycle.parameter};
}

int lapCountOf(const PeriodicFunction& orbit, const CycleScale& scale) {
    const Vector swing = resolutionScale(orbit, scale);
    for (int laps = orbit.pieceCount() / 4; laps > 1; --laps) {
        if (std::ranges::all_of(orbit.mesh, [&](double phase) {
                return scaledSize(orbit.at(phase + 1.0 / laps) - orbit.at(phase), swing) < 2e-4;
            })) {
            return laps;
        }
    }
    return 1;
}

std::vector<double> adaptedMesh(const PeriodicFunction& orbit, const CycleScale& scale, double refinement) {
    const std::vector<double> detail = orbit.detailPerPiece(resolutionScale(orbit, scale));
    const double wanted = std::ceil(refinement * std::accumulate(detail.begin(), detail.end(), 0.0) / detailInPiece);
    return orbit.meshFor(detail, wanted < mostPieces ? std::max(fewestPieces, static_cast<int>(wanted)) : mostPieces);
}

bool isResolved(const PeriodicFunction& orbit, const CycleScale& scale) {
    return std::ranges::max(orbit.detailPerPiece(resolutionScale(orbit, scale))) < 2.2 * detailInPiece;
}

bool looksSame(const Cycle& a, const Cycle& b, double share) {
    const Vector swing = swingOf(a.orbit);
    bool isSame = std::abs(a.logPeriod - b.logPeriod) <= share;
    for (int i = 0; i < swing.size() && isSame; ++i) {
        const Range first = a.orbit.extent(i);
        const Range second = b.orbit.extent(i);
        const double slack = share * swing[i] + 1e-9 * (std::abs(first.high) + swing.maxCoeff() * 1e-6);
        isSame = std::abs(first.low - second.low) <= slack && std::abs(first.high - second.high) <= slack;
    }
    return isSame;
}

CycleStation CycleInspector::stationOf(SolvedCycle solved) {
    std::vector<std::complex<double>> multipliers =
        floquetMultipliers(system_, solved.cycle, resolutionScale(solved.cycle.orbit, scale_));
    return {std::move(solved.cycle), std::move(solved.tangent), std::move(multipliers)};
}

bool CycleInspector::mayHideCrossing(const CycleStation& a, const CycleStation& b) {
    // Mapped into the unit disc, where the critical circle has radius one half.
    const auto folded = [](std::complex<double> value) {
        return std::complex(value.real(), std::abs(value.imag())) / (1 + std::abs(value));
    };
    return a.multipliers.size() > 1 && b.multipliers.size() > 1 &&
           std::ranges::any_of(a.multipliers, [&](std::complex<double> before) {
               return std::ranges::none_of(b.multipliers, [&](std::complex<double> after) {
                   const double clearance =
                       std::abs(std::abs(folded(before)) - 0.5) + std::abs(std::abs(folded(after)) - 0.5);
                   return std::abs(folded(after) - folded(before)) < std::max(0.08, 0.6 * clearance);
               });
           });
}

std::optional<CycleStation> CycleInspector::zeroBetween(const CycleStation& a, const CycleStation& b, const Test& test,
                                                        bool needsMultipliers) {
    const Bridge bridge(a, b, scale_);
    const auto solveAt = [&](double fraction) {
        return collocation_.across(bridge.at(fraction), bridge.chord(), scale_, 0.5 * bridge.length() + 1e-5);
    };
    const auto testAt = [&](double fraction) {
        std::optional<SolvedCycle> solved = solveAt(fraction);
        if (!solved) {
            return notANumber;
        }
        return test(needsMultipliers ? stationOf(std::move(*solved)) : CycleStation{solved->cycle, solved->tangent});
    };
    std::optional<SolvedCycle> solved = solveAt(findZero(testAt, {0, test(a)}, {1, test(b)}, 1e-8));
    return solved ? std::optional(stationOf(std::move(*solved))) : std::nullopt;
}

std::optional<CycleStation> CycleInspector::atParameter(const CycleStation& a, const CycleStation& b,
                                                        double parameter) {
    // One solution at that value serves, except where the family stands upright and it may slide along.
    if (const Bridge bridge(a, b, scale_);
        bridge.isEven() && std::abs(bridge.chord().parameter) > 50 * noisySlope * bridge.length() * scale_.parameter) {
        Cycle guess = bridge.at(bridge.fractionAt(parameter));
        guess.parameter = parameter;
        Cycle direction = guess.times(0);
        direction.parameter = std::copysign(scale_.parameter, bridge.chord().parameter);
        if (std::optional<SolvedCycle> solved = collocation_.across(guess, direction, scale_, 0.1 * bridge.length())) {
            solved->cycle.parameter = parameter;
            return stationOf(std::move(*solved));
        }
    }
    std::optional<CycleStation> station = zeroBetween(
        a, b, [parameter](const CycleStation& other) { return other.cycle.parameter - parameter; }, false);
    if (station) {
        station->cycle.parameter = parameter;
    }
    return station;
}

/// A fold is where the parameter turns and a multiplier passes 1; in an upright family only the second can be located.
/// Where the parameter clearly does not turn, such a multiplier marks a branch point. A turn that no multiplier
/// confirms is left without a type.
std::optional<CycleStation> CycleInspector::foldOrBranch(const CycleStation& a, const CycleStation& b) {
    const Test slope = [this](const CycleStation& station) { return station.tangent.parameter / scale_.parameter; };
    const Test passesOne = [](const CycleStation& station) { return passing(station, 1); };
    const double nearest = std::min(std::abs(passesOne(a)), std::abs(passesOne(b)));
    const bool turns = slope(a) * slope(b) < 0 && std::max(std::abs(slope(a)), std::abs(slope(b))) > noisySlope;
    const bool crosses = passesOne(a) * passesOne(b) < 0 && nearest > 1e-5;
    std::optional<CycleStation> station = turns ? zeroBetween(a, b, slope, false) : std::nullopt;
    if (crosses && !(station && hasMultiplierNear(*station, 1))) {
        station = zeroBetween(a, b, passesOne, true);
    }
    if (station && hasMultiplierNear(*station, 1)) {
        // The family that leaves a symmetric one in a pitchfork turns there, with its multiplier only touching 1.
        const bool onlyTouches = passesOne(a) * passesOne(b) > 0 && std::abs(passesOne(*station)) < 0.01 * nearest;
        const bool goesOn = !turns && std::abs(slope(*station)) > 50 * noisySlope;
        station->type = onlyTouches || goesOn ? PointType::CycleBranch : PointType::CycleFold;
    }
    return station;
}

std::optional<CycleStation> CycleInspector::torusPoint(const CycleStation& a, const CycleStation& b) {
    if (std::abs(outsideCount(a) - outsideCount(b)) < 2 || a.multipliers.empty() || b.multipliers.empty()) {
        return std::nullopt;
    }
    const int index = std::min(outsideCount(a), outsideCount(b));
    const Test growth = [index](const CycleStation& station) {
        return station.multipliers.empty() ? notANumber : std::log(std::abs(station.multipliers[index]) + 1e-300);
    };
    std::optional<CycleStation> station = zeroBetween(a, b, growth, true);
    if (!station || !(std::abs(growth(*station)) < 1e-3) || station->multipliers[index].imag() == 0) {
        return std::nullopt;
    }
    station->type = PointType::Torus;
    return station;
}

std::vector<CycleStation> CycleInspector::specialPointsBetween(const CycleStation& a, const CycleStation& b) {
    const Test doubling = [](const CycleStation& station) { return passing(station, -1); };
    std::optional<CycleStation> doubled =
        doubling(a) * doubling(b) < 0 ? zeroBetween(a, b, doubling, true) : std::nullopt;
    if (doubled && hasMultiplierNear(*doubled, -1)) {
        doubled->type = PointType::PeriodDoubling;
    }
    std::vector<CycleStation> found;
    for (const std::optional<CycleStation>& station : {foldOrBranch(a, b), doubled, torusPoint(a, b)}) {
        if (station) {
            found.push_back(*station);
        }
    }
    std::ranges::sort(found, {},
                      [&](const CycleStation& station) { return scale_.length(station.cycle.plus(-1, a.cycle)); });
    return found;
}

} // namespace retort
