#include "dynamics/maps/map_tracer.h"

namespace retort {
namespace {

constexpr double sameMapPoint = 1e-5;      ///< Special points of one type that are closer, in their scale, are one.
constexpr double vanishedTestShare = 1e-3; ///< At a true zero, a test function is below this share of its change.
constexpr double hopfSwitchingStep = 2e-3; ///< The predictor step from a Bogdanov-Takens point onto its Hopf curve.

} // namespace

std::unique_ptr<BifurcationCurve> MapTracer::curveFor(const MapSeed& seed) const {
    if (seed.type == PointType::Hopf) {
        return std::make_unique<HopfCurve>(system_, scaling_, seed.frequency);
    }
    if (seed.type == PointType::Branch) {
        return std::make_unique<BranchPointCurve>(system_, scaling_, seed.along);
    }
    return std::make_unique<FoldCurve>(system_, scaling_);
}

void MapTracer::addCurveThrough(const MapSeed& seed) {
    for (pending_ = {seed}; !pending_.empty() && sizeOf(traced_) < mostBranches && !monitor_.isCancelled();) {
        const MapSeed next = pending_.back();
        pending_.pop_back();
        trace(next);
    }
}

void MapTracer::trace(const MapSeed& seed) {
    const std::unique_ptr<BifurcationCurve> curve = curveFor(seed);
    CurveSolver solver(*curve);
    Vector guess = Vector::Zero(seed.position.size() + (seed.type == PointType::Branch ? 1 : 0));
    guess.head(seed.position.size()) = seed.position;
    const std::optional<CurvePoint> start = solver.nearestPoint(guess);
    if (!start || !isInside(solver, start->position) || isKnown(seed.type, *start, solver) ||
        !curve->trackFrom(start->position)) {
        return;
    }
    Traced traced{seed.type};
    const bool isClosed = traceHalf(seed, start->reversed(), traced.points) == ContinuationEnd::Closed;
    std::ranges::reverse(traced.points);
    std::ranges::for_each(traced.points, [](CurvePoint& point) { point = point.reversed(); });
    if (!isClosed) {
        std::vector<TracedPoint> onwards;
        traceHalf(seed, *start, onwards);
        traced.points.insert(traced.points.end(), onwards.begin() + 1, onwards.end());
    }
    if (traced.points.size() > 1) {
        record(traced);
    }
}

bool MapTracer::isKnown(PointType type, const CurvePoint& point, CurveSolver& solver) const {
    for (const Traced& traced : traced_) {
        for (int i = 1; traced.type == type && i < sizeOf(traced.points); ++i) {
            if (solver.liesBetween(point.position, traced.points[i - 1], traced.points[i])) {
                return true;
            }
        }
    }
    return false;
}

bool MapTracer::isInside(CurveSolver& solver, const Vector& position) {
    system_.moveTo(position.head(system_.unknownCount()));
    return std::min(system_.distanceToBounds(), solver.clearance(position, system_.bounds())) >= -boundTolerance &&
           !scaling_.divergingUnknown(position);
}

/// Continues a curve from `start` along its tangent, and warns if it is cut short inside the ranges.
ContinuationEnd MapTracer::traceHalf(const MapSeed& seed, const CurvePoint& start, std::vector<TracedPoint>& points) {
    const std::unique_ptr<BifurcationCurve> curve = curveFor(seed);
    curve->trackFrom(start.position);
    points = {pointAt(*curve, start, std::nullopt)};
    CurveSolver solver(*curve);
    const ContinuationEnd end = continueCurve(solver, start, [&](const Arc& arc) {
        const bool goesOn = !monitor_.isCancelled() &&
                            (arc.turnsCorner || appendPiece(*curve, solver, arc.middle, points)) &&
                            appendPiece(*curve, solver, arc.end, points);
        return goesOn ? ArcVerdict::Accept : ArcVerdict::Stop;
    });
    const TracedPoint& last = points.back();
    if (end == ContinuationEnd::TooLong ||
        (end == ContinuationEnd::Stuck && isInside(solver, last.position + 1e-4 * last.tangent))) {
        map_.warnings.emplace_back(
            "curve-truncated", "a curve of " + nounFor(seed.type) + "s was cut short at " +
                                   mapPlaceText(system_.model(), system_.freeParameters(), last.onMap.parameters, 6));
    }
    return end;
}

/// Appends `to` and the special points before it. False where the curve leaves the ranges or ends.
bool MapTracer::appendPiece(BifurcationCurve& curve, CurveSolver& solver, const CurvePoint& to,
                            std::vector<TracedPoint>& points) {
    const CurvePoint from = static_cast<const CurvePoint&>(points.back());
    const bool leaves = !isInside(solver, to.position);
    const CurvePoint end = leaves ? solver.exitBetween(from, to, system_.bounds()) : to;
    std::vector<TracedPoint> found;
    for (const TestFunction& test : curve.testFunctions()) {
        const double before = test.value(from.position);
        const double after = test.value(end.position);
        if (!((before < 0 && after > 0) || (before > 0 && after < 0))) {
            continue;
        }
        const CurvePoint zero =
            solver.zeroBetween(from, end, [&test](const CurvePoint& point) { return test.value(point.position); });
        // A test function also changes sign through a pole, as the Lyapunov coefficient does at a zero-Hopf point.
        if (std::abs(test.value(zero.position)) < vanishedTestShare * std::abs(after - before)) {
            found.push_back(pointAt(curve, zero, test.type));
        }
    }
    std::ranges::sort(found, {},
                      [&](const TracedPoint& point) { return solver.distance(from.position, point.position); });
    points.insert(points.end(), found.begin(), found.end());
    if (!isInside(solver, end.position) || !curve.trackFrom(end.position)) {
        return false;
    }
    points.push_back(pointAt(curve, end, std::nullopt));
    return !leaves;
}

MapTracer::TracedPoint MapTracer::pointAt(BifurcationCurve& curve, const CurvePoint& point,
                                          std::optional<PointType> type) {
    system_.moveTo(point.position.head(system_.unknownCount()));
    MapPoint onMap{.parameters = {point.position[system_.size()], point.position[system_.size() + 1]},
                   .states = system_.states(),
                   .type = type};
    if (auto* hopf = dynamic_cast<HopfCurve*>(&curve)) {
        const double coefficient = type ? notANumber : hopf->lyapunovCoefficient(point.position);
        onMap.frequency = type == PointType::BogdanovTakens ? 0 : std::sqrt(hopf->squaredFrequency(point.position));
        if (coefficient < 0 || coefficient > 0) {
            onMap.criticality = coefficient < 0 ? Criticality::Supercritical : Criticality::Subcritical;
        }
    }
    return {point, std::move(onMap)};
}

void MapTracer::record(const Traced& traced) {
    MapCurve curve{traced.type};
    for (const TracedPoint& point : traced.points) {
        curve.points.push_back(point.onMap);
        const auto isSame = [&](const TracedPoint& other) {
            return other.onMap.type == point.onMap.type &&
                   scaledMaxNorm(other.position - point.position, scaling_.at(point.position)) < sameMapPoint;
        };
        if (point.onMap.type && std::ranges::none_of(special_, isSame)) {
            special_.push_back(point);
            map_.points.push_back(point.onMap);
            if (point.onMap.type == PointType::BogdanovTakens && traced.type == PointType::Fold) {
                seedHopfCurveAt(point.position);
            }
        }
    }
    map_.curves.push_back(std::move(curve));
    traced_.push_back(traced);
}

/// Of the two ways from a Bogdanov-Takens point, one has Hopf points and the other neutral saddles.
void MapTracer::seedHopfCurveAt(const Vector& position) {
    HopfCurve curve(system_, scaling_, 0);
    CurveSolver solver(curve);
    const std::optional<Vector> direction = solver.nullDirection(position);
    for (const double step : {hopfSwitchingStep, -hopfSwitchingStep}) {
        const std::optional<CurvePoint> point =
            direction ? solver.correctOnHyperplane(position + step * *direction, *direction, hopfSwitchingStep)
                      : std::nullopt;
        if (const double squared = point ? curve.squaredFrequency(point->position) : 0; point && squared > 0) {
            pending_.push_back({PointType::Hopf, point->position, std::sqrt(squared)});
        }
    }
}

} // namespace retort
