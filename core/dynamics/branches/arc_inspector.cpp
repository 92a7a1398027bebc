#include "dynamics/branches/arc_inspector.h"

#include "dynamics/branches/branch_point.h"

namespace retort {
namespace {

constexpr int mostHalvings = 150;
constexpr int mostSparseHalvings = 16;
constexpr double shortestHalved = 1e-7;
constexpr double shortestRejectedAtKink = 2e-5;
/// Newton's method is ill-conditioned next to a branch point, so halving keeps its distance there.
constexpr double shortestHalvedAtCrossing = 2e-3;

bool bendsTowardsZero(double first, double second, double third) {
    const double bend = std::abs(first - 2 * second + third);
    const bool crosses = (first > 0) != (second > 0) || (second > 0) != (third > 0);
    return bend >
           (crosses ? 0.2 * std::abs(third - first) : std::min({std::abs(first), std::abs(second), std::abs(third)}));
}

/// Re/|λ| of the complex pairs, falling. It is padded with the value below which a partial spectrum may lack a pair.
std::vector<double> relativeGrowthRates(const Spectrum& spectrum, int count) {
    constexpr double wellDamped = -0.2;
    std::vector<double> relativeRates(count, wellDamped);
    for (const std::complex<double> value : spectrum.eigenvalues) {
        relativeRates.insert(relativeRates.end(), value.imag() > 0 ? 1 : 0, value.real() / std::abs(value));
    }
    std::ranges::sort(relativeRates, std::greater());
    return relativeRates;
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
    const std::array relativeRates{relativeGrowthRates(a, watched), relativeGrowthRates(middle, watched),
                                   relativeGrowthRates(b, watched)};
    for (int i = 0; i < watched; ++i) {
        if (bendsTowardsZero(relativeRates[0][i], relativeRates[1][i], relativeRates[2][i])) {
            return true;
        }
    }
    return false;
}

/// An eigenvalue that a partial spectrum lacks is stable, so a negative number stands in for it.
std::complex<double> eigenvalueAt(const Spectrum& spectrum, int index) {
    return index < sizeOf(spectrum.eigenvalues) ? spectrum.eigenvalues[index] : -std::abs(spectrum.eigenvalues.back());
}

/// Continuation stops a little short of a corner, which lies where the tangents on its two sides meet.
Vector cornerBetween(CurveSolver& solver, const CurvePoint& before, const CurvePoint& after) {
    const double length = solver.distance(before.position, after.position);
    const CurvePoint behind =
        solver.correctOnHyperplane(before.position - length * before.tangent, before.tangent, length).value_or(before);
    const Vector scale = solver.scaleAt(before.position);
    const Vector leaving = after.tangent.cwiseQuotient(scale).normalized();
    Vector transverse = behind.tangent.cwiseQuotient(scale);
    transverse -= transverse.dot(leaving) * leaving;
    const double reach =
        (after.position - behind.position).cwiseQuotient(scale).dot(transverse) / transverse.squaredNorm();
    return std::abs(reach - length) < 0.1 * length ? Vector(behind.position + reach * behind.tangent) : before.position;
}

} // namespace

ContinuationPoint ArcInspector::pointAt(const CurvePoint& point) {
    system_.moveTo(point.position);
    ContinuationPoint inspected{point, system_.leadingSpectrum()};
    // On a vertical branch an eigenvalue is zero, and its computed sign is noise.
    if (isVertical(point)) {
        inspected.spectrum.setSmallestToZero(1);
    }
    return inspected;
}

double ArcInspector::foldTest(const CurvePoint& point) const {
    return point.tangent[system_.size()] / solver_.scaleAt(point.position)[system_.size()];
}

std::optional<ContinuationPoints> ArcInspector::inspect(const ContinuationPoint& start, const Arc& arc) {
    const ContinuationPoint end = pointAt(arc.end);
    if (arc.turnsCorner) {
        ContinuationPoint corner = start;
        corner.position = cornerBetween(solver_, start, end);
        if (foldTest(start) * foldTest(end) < 0) {
            corner.type = PointType::Fold;
        }
        corner.jumps = !corner.type && start.spectrum.unstableCount() != end.spectrum.unstableCount();
        return corner.type || corner.jumps ? std::vector{corner, end} : std::vector{end};
    }
    // A line of steady states at one parameter value has no special points.
    if (arc.length > 1e-4 && isVertical(start) && isVertical(arc.middle) && isVertical(end)) {
        return std::vector{end};
    }
    points_.clear();
    halvingsLeft_ = system_.isSparse() ? mostSparseHalvings : mostHalvings;
    mayReject_ = !arc.isShortest;
    const bool isLong = arc.length > shortestRejectedAtKink;
    // In a partial spectrum, a kink may be no more than an eigenvalue that comes into view.
    mayRejectAtKink_ = isLong && !system_.isSparse();
    shortestHalved_ = isLong ? arc.length / 40 : shortestHalved;
    return refine(start, pointAt(arc.middle), end) ? std::optional(points_) : std::nullopt;
}

bool ArcInspector::refine(const ContinuationPoint& a, const ContinuationPoint& middle, const ContinuationPoint& b) {
    if (mayHideCrossing(a.spectrum, middle.spectrum, b.spectrum)) {
        return refineHalf(a, middle) && refineHalf(middle, b);
    }
    return locate(a, middle) && locate(middle, b);
}

bool ArcInspector::refineHalf(const ContinuationPoint& a, const ContinuationPoint& b) {
    const double shortest = a.orientation == b.orientation ? shortestHalved_ : shortestHalvedAtCrossing;
    const bool mayHalve = --halvingsLeft_ >= 0 && solver_.distance(a.position, b.position) > shortest;
    const std::optional<CurvePoint> middle = mayHalve ? solver_.between(a, b, 0.5) : std::nullopt;
    if (middle) {
        return refine(a, pointAt(*middle), b);
    }
    // A jump onto a branch that crosses at a shallow angle shows as a real part that touches zero in a kink. Shorter
    // steps keep to the branch.
    return !(a.orientation == b.orientation && mayRejectAtKink_) && locate(a, b);
}

bool ArcInspector::locate(const ContinuationPoint& a, const ContinuationPoint& b) {
    ContinuationPoints found;
    if (a.orientation == b.orientation) {
        locateFold(a, b, found);
    } else if (const std::optional<BranchPoint> crossing = locateBranchPoint(system_, solver_, a, b)) {
        ContinuationPoint point = pointAt(crossing->point);
        point.type = PointType::Branch;
        point.otherTangent = crossing->otherTangent;
        // The branch of a pitchfork turns back at the crossing itself; that is no fold.
        if (std::abs(foldTest(point)) > 1e-4) {
            locateFold(a, point, found);
            locateFold(point, b, found);
        }
        found.push_back(std::move(point));
    } else if (mayReject_) {
        return false;
    }
    locateAxisCrossings(a, b, found);
    std::ranges::sort(found, {},
                      [&](const ContinuationPoint& point) { return solver_.distance(a.position, point.position); });
    points_.insert(points_.end(), found.begin(), found.end());
    points_.push_back(b);
    return true;
}

void ArcInspector::locateFold(const ContinuationPoint& a, const ContinuationPoint& b, ContinuationPoints& found) {
    const double before = foldTest(a);
    const double after = foldTest(b);
    // On a vertical branch, the test function is rounding noise of either sign.
    if ((before > 0) != (after > 0) && std::abs(before - after) > foldTestNoise) {
        found.push_back(
            pointAt(solver_.zeroBetween(a, b, [this](const CurvePoint& point) { return foldTest(point); })));
        found.back().type = PointType::Fold;
    }
}

void ArcInspector::locateAxisCrossings(const ContinuationPoint& a, const ContinuationPoint& b,
                                       ContinuationPoints& found) {
    const auto [fewest, most] = std::minmax({a.spectrum.unstableCount(), b.spectrum.unstableCount()});
    const bool hasRealCrossing = !found.empty();
    if ((most - fewest == 1 && hasRealCrossing) || a.spectrum.eigenvalues.empty() || b.spectrum.eigenvalues.empty()) {
        return;
    }
    for (int index = fewest; index < most; ++index) {
        const auto realPart = [this, index](const CurvePoint& point) {
            const Spectrum spectrum = pointAt(point).spectrum;
            return spectrum.eigenvalues.empty() ? notANumber : eigenvalueAt(spectrum, index).real();
        };
        ContinuationPoint point = pointAt(solver_.zeroBetween(a, b, realPart));
        if (point.spectrum.eigenvalues.empty()) {
            continue;
        }
        const std::complex<double> critical = eigenvalueAt(point.spectrum, index);
        const double change = std::abs((eigenvalueAt(a.spectrum, index) - eigenvalueAt(b.spectrum, index)).real());
        const bool isOnAxis = std::abs(critical.real()) <= 1e-4 * change + 1e-9 * std::abs(critical.imag());
        point.frequency = std::abs(critical.imag());
        if (isOnAxis && point.frequency > 1e-4 * change) {
            point.type = PointType::Hopf;
            ++index;
        } else if (hasRealCrossing) {
            continue;
        } else if (isOnAxis && (most - fewest > 1 || (a.spectrum.isPartial && a.orientation == b.orientation))) {
            // Symmetry takes real eigenvalues through zero in pairs, which leaves the orientation as it was.
            point.type = PointType::Branch;
        } else {
            point.jumps = !isOnAxis;
        }
        found.push_back(std::move(point));
    }
}

} // namespace retort
