#include "dynamics/branches/arc_inspector.h"

#include "dynamics/branches/branch_point.h"

namespace retort {
namespace {

constexpr int mostHalvings = 150;
constexpr int mostSparseHalvings = 16;
constexpr double shortestHalved = 1e-7;
constexpr double shortestRefusedForKink = 2e-5;
/// Newton's method is ill-conditioned next to a branch point, so halving keeps its distance there.
constexpr double shortestHalvedAtCrossing = 2e-3;

bool bendsTowardsZero(double first, double second, double third) {
    const double bend = std::abs(first - 2 * second + third);
    const bool crosses = (first > 0) != (second > 0) || (second > 0) != (third > 0);
    return bend >
           (crosses ? 0.2 * std::abs(third - first) : std::min({std::abs(first), std::abs(second), std::abs(third)}));
}

/// The real part over the modulus of the pairs, falling, and never below that at which a partial spectrum may lack
/// them.
std::vector<double> leaningsOf(const Spectrum& spectrum, int count) {
    constexpr double wellDamped = -0.2;
    std::vector<double> leanings(count, wellDamped);
    for (const std::complex<double> value : spectrum.eigenvalues) {
        leanings.insert(leanings.end(), value.imag() > 0 ? 1 : 0, value.real() / std::abs(value));
    }
    std::ranges::sort(leanings, std::greater());
    return leanings;
}

/// Of a partial spectrum, only the real parts up to the first stable one are continuous. A pair that is still behind
/// slower modes is watched by its damping.
bool mayHideCrossing(const Spectrum& a, const Spectrum& middle, const Spectrum& b) {
    const int watched = a.isPartial ? 1 + std::max({a.unstableCount(), middle.unstableCount(), b.unstableCount()})
                                    : sizeOf(a.eigenvalues);
    const int count = std::min({watched, sizeOf(a.eigenvalues), sizeOf(middle.eigenvalues), sizeOf(b.eigenvalues)});
    for (int i = 0; i < count; ++i) {
        if (bendsTowardsZero(a.growthRate(i), middle.growthRate(i), b.growthRate(i))) {
            return true;
        }
    }
    if (!a.isPartial) {
        return false;
    }
    const std::array leanings{leaningsOf(a, watched), leaningsOf(middle, watched), leaningsOf(b, watched)};
    for (int i = 0; i < watched; ++i) {
        if (bendsTowardsZero(leanings[0][i], leanings[1][i], leanings[2][i])) {
            return true;
        }
    }
    return false;
}

/// What a partial spectrum lacks is stable.
std::complex<double> eigenvalueAt(const Spectrum& spectrum, int index) {
    return index < sizeOf(spectrum.eigenvalues) ? spectrum.eigenvalues[index] : -std::abs(spectrum.eigenvalues.back());
}

/// The walk stops a little off a corner. It lies where the tangents on its two sides meet.
Vector cornerBetween(CurveSolver& solver, const CurvePoint& before, const CurvePoint& after) {
    const double length = solver.distance(before.position, after.position);
    const CurvePoint behind =
        solver.across(before.position - length * before.tangent, before.tangent, length).value_or(before);
    const Vector scale = solver.scaleAt(before.position);
    const Vector leaving = after.tangent.cwiseQuotient(scale).normalized();
    Vector across = behind.tangent.cwiseQuotient(scale);
    across -= across.dot(leaving) * leaving;
    const double reach = (after.position - behind.position).cwiseQuotient(scale).dot(across) / across.squaredNorm();
    return std::abs(reach - length) < 0.1 * length ? Vector(behind.position + reach * behind.tangent) : before.position;
}

} // namespace

Station ArcInspector::stationAt(const CurvePoint& point) {
    system_.moveTo(point.position);
    Station station{point, system_.leadingSpectrum()};
    // An eigenvalue is then zero, and its sign is noise.
    if (isUpright(point)) {
        station.spectrum.setSmallestToZero(1);
    }
    return station;
}

double ArcInspector::parameterSlope(const CurvePoint& point) const {
    return point.tangent[system_.size()] / solver_.scaleAt(point.position)[system_.size()];
}

std::optional<std::vector<Station>> ArcInspector::inspect(const Station& start, const Arc& arc) {
    const Station end = stationAt(arc.end);
    if (arc.turnsCorner) {
        Station corner = start;
        corner.position = cornerBetween(solver_, start, end);
        if (parameterSlope(start) * parameterSlope(end) < 0) {
            corner.type = PointType::Fold;
        }
        corner.jumps = !corner.type && start.spectrum.unstableCount() != end.spectrum.unstableCount();
        return corner.type || corner.jumps ? std::vector{corner, end} : std::vector{end};
    }
    // A line of steady states at one parameter value has no special points.
    if (arc.length > 1e-4 && isUpright(start) && isUpright(arc.middle) && isUpright(end)) {
        return std::vector{end};
    }
    stations_.clear();
    halvingsLeft_ = system_.isSparse() ? mostSparseHalvings : mostHalvings;
    mayRefuse_ = !arc.isShortest;

    const bool isLong = arc.length > shortestRefusedForKink;
    // In a partial spectrum, a kink may be no more than an eigenvalue that comes into view.
    mayRefuseKink_ = isLong && !system_.isSparse();
    shortestHalved_ = isLong ? arc.length / 40 : shortestHalved;
    return refine(start, stationAt(arc.middle), end) ? std::optional(stations_) : std::nullopt;
}

bool ArcInspector::refine(const Station& a, const Station& middle, const Station& b) {
    if (mayHideCrossing(a.spectrum, middle.spectrum, b.spectrum)) {
        return refineHalf(a, middle) && refineHalf(middle, b);
    }
    return locate(a, middle) && locate(middle, b);
}

bool ArcInspector::refineHalf(const Station& a, const Station& b) {
    const double shortest = a.orientation == b.orientation ? shortestHalved_ : shortestHalvedAtCrossing;
    const bool mayHalve = --halvingsLeft_ >= 0 && solver_.distance(a.position, b.position) > shortest;
    const std::optional<CurvePoint> middle = mayHalve ? solver_.between(a, b, 0.5) : std::nullopt;
    if (middle) {
        return refine(a, stationAt(*middle), b);
    }
    // A real part that touches zero in a kink is what a leap onto a crossing branch at a shallow angle looks like.
    // Shorter steps keep to the branch.
    return !(a.orientation == b.orientation && mayRefuseKink_) && locate(a, b);
}

bool ArcInspector::locate(const Station& a, const Station& b) {
    std::vector<Station> found;
    if (a.orientation == b.orientation) {
        locateFold(a, b, found);
    } else if (const std::optional<Crossing> crossing = locateCrossing(system_, solver_, a, b)) {
        Station station = stationAt(crossing->point);
        station.type = PointType::Branch;
        station.otherTangent = crossing->otherTangent;
        // The branch of a pitchfork turns back at the crossing itself; that is no fold.
        if (std::abs(parameterSlope(station)) > 1e-4) {
            locateFold(a, station, found);
            locateFold(station, b, found);
        }
        found.push_back(std::move(station));
    } else if (mayRefuse_) {
        return false;
    }
    locateAxisCrossings(a, b, found);
    std::ranges::sort(found, {},
                      [&](const Station& station) { return solver_.distance(a.position, station.position); });
    stations_.insert(stations_.end(), found.begin(), found.end());
    stations_.push_back(b);
    return true;
}

void ArcInspector::locateFold(const Station& a, const Station& b, std::vector<Station>& found) {
    const double before = parameterSlope(a);
    const double after = parameterSlope(b);
    // On a branch that stands upright, the slope is rounding noise of either sign.
    if ((before > 0) != (after > 0) && std::abs(before - after) > 1e-13) {
        found.push_back(
            stationAt(solver_.zeroBetween(a, b, [this](const CurvePoint& point) { return parameterSlope(point); })));
        found.back().type = PointType::Fold;
    }
}

void ArcInspector::locateAxisCrossings(const Station& a, const Station& b, std::vector<Station>& found) {
    const auto [fewest, most] = std::minmax({a.spectrum.unstableCount(), b.spectrum.unstableCount()});
    const bool hasRealCrossing = !found.empty();
    if ((most - fewest == 1 && hasRealCrossing) || a.spectrum.eigenvalues.empty() || b.spectrum.eigenvalues.empty()) {
        return;
    }
    for (int index = fewest; index < most; ++index) {
        const auto realPart = [this, index](const CurvePoint& point) {
            const Spectrum spectrum = stationAt(point).spectrum;
            return spectrum.eigenvalues.empty() ? notANumber : eigenvalueAt(spectrum, index).real();
        };
        Station station = stationAt(solver_.zeroBetween(a, b, realPart));
        if (station.spectrum.eigenvalues.empty()) {
            continue;
        }
        const std::complex<double> critical = eigenvalueAt(station.spectrum, index);
        const double swing = std::abs((eigenvalueAt(a.spectrum, index) - eigenvalueAt(b.spectrum, index)).real());
        const bool isOnAxis = std::abs(critical.real()) <= 1e-4 * swing + 1e-9 * std::abs(critical.imag());
        station.frequency = std::abs(critical.imag());
        if (isOnAxis && station.frequency > 1e-4 * swing) {
            station.type = PointType::Hopf;
            ++index;
        } else if (hasRealCrossing) {
            continue;
        } else if (isOnAxis && (most - fewest > 1 || (a.spectrum.isPartial && a.orientation == b.orientation))) {
            // Symmetry takes real eigenvalues through zero in pairs, which leaves the orientation as it was.
            station.type = PointType::Branch;
        } else {
            station.jumps = !isOnAxis;
        }
        found.push_back(std::move(station));
    }
}

} // namespace retort
