#include "numerics/continuation/curve_walk.h"

namespace retort {
namespace {

// Lengths are in the curve's own scale. Their odd digits keep steps from landing on round, often singular, values.
constexpr double firstWalkStep = 0.003137;
constexpr double longestStep = 0.02713;
constexpr double shortestStep = 1e-9;
constexpr double shortestRefusable = 1e-7;
constexpr double cornerStep = 1e-5;
constexpr double largestTurn = 0.2;
/// How far the middle may lie off the cubic through the ends, as a share of the length. A larger miss means that the
/// ends are on different curves, or that something lies between them.
constexpr double largestMiss = 0.004;
constexpr double largestAmbiguity = 0.3;

std::optional<Arc> smoothArc(CurveSolver& solver, const CurvePoint& start, const CurvePoint& end) {
    if (end.ambiguity > largestAmbiguity || solver.angle(start.position, start.tangent, end.tangent) > largestTurn) {
        return std::nullopt;
    }
    const double length = solver.distance(start.position, end.position);
    const std::optional<CurvePoint> middle =
        solver.across(solver.interpolate(start, end, 0.5), end.position - start.position, largestMiss * length);
    if (!middle || middle->ambiguity > largestAmbiguity ||
        solver.angle(start.position, start.tangent, middle->tangent) > largestTurn) {
        return std::nullopt;
    }
    return Arc{start, *middle, end, length, false, length < shortestRefusable};
}

std::optional<Arc> stepAhead(CurveSolver& solver, const CurvePoint& from, double step) {
    const std::optional<CurvePoint> end =
        solver.across(from.position + step * from.tangent, from.tangent, largestTurn * step);
    return end ? smoothArc(solver, from, *end) : std::nullopt;
}

/// The equations just past a kink give the new direction. Of its two signs, only one leads onto the new piece.
std::optional<Arc> turnCorner(CurveSolver& solver, const CurvePoint& from) {
    const std::optional<Vector> beyond = solver.nullDirection(from.position + 0.1 * cornerStep * from.tangent);
    if (!beyond) {
        return std::nullopt;
    }
    const double ahead = solver.angle(from.position, from.tangent, *beyond) < 1.57 ? 1 : -1;
    for (const double sign : {ahead, -ahead}) {
        const Vector direction = sign * *beyond;
        const std::optional<CurvePoint> end =
            solver.across(from.position + cornerStep * direction, direction, 0.5 * cornerStep);
        if (end && solver.angle(from.position, end->tangent, direction) <
                       0.5 * solver.angle(from.position, end->tangent, -from.tangent)) {
            return Arc{from, *end, *end, cornerStep, true, true};
        }
    }
    return std::nullopt;
}

bool returnsTo(CurveSolver& solver, const CurvePoint& start, const Arc& arc) {
    return !arc.turnsCorner && solver.liesBetween(start.position, arc.start, arc.end) &&
           solver.angle(start.position, start.tangent, arc.end.tangent) < 2 * largestTurn;
}

} // namespace

WalkEnd walkCurve(CurveSolver& solver, const CurvePoint& start, const std::function<ArcVerdict(const Arc&)>& judge) {
    CurvePoint current = start;
    double step = firstWalkStep;
    double travelled = 0;
    int cornersInARow = 0;
    for (int attempt = 0; attempt < mostWalkSteps; ++attempt) {
        const bool isStuck = step < shortestStep;
        std::optional<Arc> arc = isStuck ? turnCorner(solver, current) : stepAhead(solver, current, step);
        if (isStuck && (!arc || ++cornersInARow > 20)) {
            return WalkEnd::Stuck;
        }
        const bool closes = arc && travelled > 4 * arc->length + 1e-5 && returnsTo(solver, start, *arc);
        if (closes) {
            arc = smoothArc(solver, current, {start.position, start.tangent, start.orientation});
        }
        const ArcVerdict verdict = arc ? judge(*arc) : ArcVerdict::Shorten;
        if (verdict == ArcVerdict::Stop) {
            return WalkEnd::Stopped;
        }
        if (!arc || verdict == ArcVerdict::Shorten) {
            step *= 0.4;
            continue;
        }
        if (closes) {
            return WalkEnd::Closed;
        }
        const double turn = arc->turnsCorner ? 0 : solver.angle(current.position, current.tangent, arc->end.tangent);
        cornersInARow = arc->length > 10 * cornerStep ? 0 : cornersInARow;
        step = std::min(longestStep, (isStuck ? cornerStep : step) * std::min(1.7, 0.7 * largestTurn / turn));
        travelled += arc->length;
        current = std::move(arc->end);
    }
    return WalkEnd::TooLong;
}

} // namespace retort
