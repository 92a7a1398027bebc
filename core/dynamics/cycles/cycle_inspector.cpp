#include "dynamics/cycles/cycle_inspector.h"

#include "dynamics/cycles/floquet.h"
#include "numerics/scalar_root.h"

#include <numeric>

namespace retort {
namespace {

constexpr double detailInPiece = 0.45;
constexpr int fewestPieces = 16;
constexpr int mostPieces = 600;

/// Below this size of dp/ds, its sign is that of the discretisation error. Branches are that vertical in a canard
/// explosion and near a homoclinic orbit.
constexpr double noisySlope = 2e-5;

/// A state that hardly moves need not be resolved relative to its own amplitude.
Vector resolutionScale(const PeriodicFunction& orbit, const CycleScale& scale) {
    const Vector amplitude = amplitudesOf(orbit);
    return amplitude.cwiseMax(0.01 * scaledMaxNorm(amplitude, scale.states) * scale.states);
}

/// A test function that changes sign where a real Floquet multiplier passes `value`.
double multiplierTest(const BranchCycle& point, double value) {
    std::complex<double> product = point.multipliers.empty() ? notANumber : 1;
    for (const std::complex<double> multiplier : point.multipliers) {
        product *= (multiplier - value) / (1 + std::abs(multiplier));
    }
    return product.real();
}

/// Confirms a zero of that function, which also changes sign where a multiplier of 1e50 loses its sign to rounding.
bool hasMultiplierNear(const BranchCycle& point, double value) {
    return std::ranges::any_of(
        point.multipliers, [value](std::complex<double> multiplier) { return std::abs(multiplier - value) < 0.02; });
}

int outsideCount(const BranchCycle& point) {
    return static_cast<int>(
        std::ranges::count_if(point.multipliers, [](std::complex<double> value) { return std::abs(value) > 1; }));
}

/// The cubic Hermite interpolant between two cycles on one mesh, which is the predictor for the cycles between them.
class CycleInterpolant {
public:
    CycleInterpolant(const BranchCycle& a, const BranchCycle& b, const CycleScale& scale)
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
        const auto residual = [&](double fraction) {
            const double rest = 1 - fraction;
            return start_.parameter - parameter +
                   fraction *
                       (chord_.parameter + rest * (rest * bendAtStart_.parameter - fraction * bendAtEnd_.parameter));
        };
        return findZero(residual, {0, residual(0)}, {1, residual(1)}, 1e-8);
    }

private:
    const Cycle& start_;
    Cycle chord_;
    double length_;
    Cycle bendAtStart_;
    Cycle bendAtEnd_;
};

} // namespace

Vector amplitudesOf(const PeriodicFunction& orbit) {
    return orbit.nodes.rowwise().maxCoeff() - orbit.nodes.rowwise().minCoeff();
}

PeriodicFunction halfPeriodChange(const PeriodicFunction& orbit) {
    PeriodicFunction change = orbit.on(orbit.mesh, 0.5);
    change.nodes -= orbit.nodes;
    return change;
}

Cycle twoPeriodsOf(const Cycle& cycle, double logFactor) {
    std::vector<double> mesh;
    for (const double shift : {0.0, 0.5}) {
        std::transform(cycle.orbit.mesh.begin(), cycle.orbit.mesh.end() - 1, std::back_inserter(mesh),
                       [shift](double phase) { return shift + phase / 2; });
    }
    mesh.push_back(1);
    return {{mesh, cycle.orbit.nodes.replicate(1, 2)}, cycle.logPeriod + logFactor, cycle.parameter};
}

Cycle onePeriodOf(const Cycle& cycle, int repetitions) {
    std::vector<double> mesh{0};
    for (auto phase = cycle.orbit.mesh.begin() + 1; repetitions * (*phase + *(phase + 1)) < 2; ++phase) {
        mesh.push_back(repetitions * *phase);
    }
    mesh.push_back(1);
    const auto valueAt = [&](double phase) { return cycle.orbit.at(phase / repetitions); };
    return {PeriodicFunction::sampled(mesh, cycle.orbit.nodes.rows(), valueAt), cycle.logPeriod - std::log(repetitions),
            cycle.parameter};
}

int repetitionCountOf(const PeriodicFunction& orbit, const CycleScale& scale) {
    const Vector amplitude = resolutionScale(orbit, scale);
    for (int repetitions = orbit.pieceCount() / 4; repetitions > 1; --repetitions) {
        if (std::ranges::all_of(orbit.mesh, [&](double phase) {
                return scaledMaxNorm(orbit.at(phase + 1.0 / repetitions) - orbit.at(phase), amplitude) < 2e-4;
            })) {
            return repetitions;
        }
    }
    return 1;
}

std::vector<double> adaptedMesh(const PeriodicFunction& orbit, const CycleScale& scale, double refinement) {
    const std::vector<double> detail = orbit.monitorPerPiece(resolutionScale(orbit, scale));
    const double wanted = std::ceil(refinement * std::accumulate(detail.begin(), detail.end(), 0.0) / detailInPiece);
    return orbit.equidistributedMesh(detail, wanted < mostPieces ? std::max(fewestPieces, static_cast<int>(wanted))
                                                                 : mostPieces);
}

bool isResolved(const PeriodicFunction& orbit, const CycleScale& scale) {
    return std::ranges::max(orbit.monitorPerPiece(resolutionScale(orbit, scale))) < 2.2 * detailInPiece;
}

bool looksSame(const Cycle& a, const Cycle& b, double share) {
    const Vector amplitude = amplitudesOf(a.orbit);
    bool isSame = std::abs(a.logPeriod - b.logPeriod) <= share;
    for (int i = 0; i < amplitude.size() && isSame; ++i) {
        const Range first = a.orbit.extent(i);
        const Range second = b.orbit.extent(i);
        const double slack = share * amplitude[i] + 1e-9 * (std::abs(first.high) + amplitude.maxCoeff() * 1e-6);
        isSame = std::abs(first.low - second.low) <= slack && std::abs(first.high - second.high) <= slack;
    }
    return isSame;
}

BranchCycle CycleInspector::withMultipliers(SolvedCycle solved) {
    std::vector<std::complex<double>> multipliers =
        floquetMultipliers(system_, solved.cycle, resolutionScale(solved.cycle.orbit, scale_));
    return {std::move(solved.cycle), std::move(solved.tangent), std::move(multipliers)};
}

bool CycleInspector::mayHideCrossing(const BranchCycle& a, const BranchCycle& b) {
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

std::optional<BranchCycle> CycleInspector::zeroBetween(const BranchCycle& a, const BranchCycle& b, const Test& test,
                                                       bool needsMultipliers) {
    const CycleInterpolant cubic(a, b, scale_);
    const auto solveAt = [&](double fraction) {
        return collocation_.correct(cubic.at(fraction), cubic.chord(), scale_, 0.5 * cubic.length() + 1e-5);
    };
    const auto testAt = [&](double fraction) {
        std::optional<SolvedCycle> solved = solveAt(fraction);
        if (!solved) {
            return notANumber;
        }
        return test(needsMultipliers ? withMultipliers(std::move(*solved))
                                     : BranchCycle{solved->cycle, solved->tangent});
    };
    std::optional<SolvedCycle> solved = solveAt(findZero(testAt, {0, test(a)}, {1, test(b)}, 1e-8));
    return solved ? std::optional(withMultipliers(std::move(*solved))) : std::nullopt;
}

std::optional<BranchCycle> CycleInspector::atParameter(const BranchCycle& a, const BranchCycle& b, double parameter) {
    // One correction at that value is enough, except on a nearly vertical branch, along which it could slide.
    if (const CycleInterpolant cubic(a, b, scale_);
        cubic.isEven() && std::abs(cubic.chord().parameter) > 50 * noisySlope * cubic.length() * scale_.parameter) {
        Cycle guess = cubic.at(cubic.fractionAt(parameter));
        guess.parameter = parameter;
        Cycle direction = guess.times(0);
        direction.parameter = std::copysign(scale_.parameter, cubic.chord().parameter);
        if (std::optional<SolvedCycle> solved = collocation_.correct(guess, direction, scale_, 0.1 * cubic.length())) {
            solved->cycle.parameter = parameter;
            return withMultipliers(std::move(*solved));
        }
    }
    std::optional<BranchCycle> point = zeroBetween(
        a, b, [parameter](const BranchCycle& other) { return other.cycle.parameter - parameter; }, false);
    if (point) {
        point->cycle.parameter = parameter;
    }
    return point;
}

/// A fold is where the parameter turns and a multiplier passes 1; on a vertical branch only the second can be located.
/// Where the parameter clearly does not turn, such a multiplier marks a branch point. A turn that no multiplier
/// confirms is left without a type.
std::optional<BranchCycle> CycleInspector::foldOrBranch(const BranchCycle& a, const BranchCycle& b) {
    const Test slope = [this](const BranchCycle& point) { return point.tangent.parameter / scale_.parameter; };
    const Test passesOne = [](const BranchCycle& point) { return multiplierTest(point, 1); };
    const double nearest = std::min(std::abs(passesOne(a)), std::abs(passesOne(b)));
    const bool turns = slope(a) * slope(b) < 0 && std::max(std::abs(slope(a)), std::abs(slope(b))) > noisySlope;
    const bool crosses = passesOne(a) * passesOne(b) < 0 && nearest > 1e-5;
    std::optional<BranchCycle> point = turns ? zeroBetween(a, b, slope, false) : std::nullopt;
    if (crosses && !(point && hasMultiplierNear(*point, 1))) {
        point = zeroBetween(a, b, passesOne, true);
    }
    if (point && hasMultiplierNear(*point, 1)) {
        // The branch that leaves a symmetric one in a pitchfork turns there, with its multiplier only touching 1.
        const bool onlyTouches = passesOne(a) * passesOne(b) > 0 && std::abs(passesOne(*point)) < 0.01 * nearest;
        const bool goesOn = !turns && std::abs(slope(*point)) > 50 * noisySlope;
        point->type = onlyTouches || goesOn ? PointType::CycleBranch : PointType::CycleFold;
    }
    return point;
}

std::optional<BranchCycle> CycleInspector::torusPoint(const BranchCycle& a, const BranchCycle& b) {
    if (std::abs(outsideCount(a) - outsideCount(b)) < 2 || a.multipliers.empty() || b.multipliers.empty()) {
        return std::nullopt;
    }
    const int index = std::min(outsideCount(a), outsideCount(b));
    const Test growth = [index](const BranchCycle& point) {
        return point.multipliers.empty() ? notANumber : std::log(std::abs(point.multipliers[index]) + 1e-300);
    };
    std::optional<BranchCycle> point = zeroBetween(a, b, growth, true);
    if (!point || !(std::abs(growth(*point)) < 1e-3) || point->multipliers[index].imag() == 0) {
        return std::nullopt;
    }
    point->type = PointType::Torus;
    return point;
}

std::vector<BranchCycle> CycleInspector::specialPointsBetween(const BranchCycle& a, const BranchCycle& b) {
    const Test doubling = [](const BranchCycle& point) { return multiplierTest(point, -1); };
    std::optional<BranchCycle> doubled =
        doubling(a) * doubling(b) < 0 ? zeroBetween(a, b, doubling, true) : std::nullopt;
    if (doubled && hasMultiplierNear(*doubled, -1)) {
        doubled->type = PointType::PeriodDoubling;
    }
    std::vector<BranchCycle> found;
    for (const std::optional<BranchCycle>& point : {foldOrBranch(a, b), doubled, torusPoint(a, b)}) {
        if (point) {
            found.push_back(*point);
        }
    }
    std::ranges::sort(found, {},
                      [&](const BranchCycle& point) { return scale_.length(point.cycle.plus(-1, a.cycle)); });
    return found;
}

} // namespace retort
