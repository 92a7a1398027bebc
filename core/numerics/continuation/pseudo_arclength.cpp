#include "numerics/continuation/pseudo_arclength.h"

namespace retort {
namespace {

// Lengths are in the curve's own scale. Their odd digits keep steps from landing on round, often singular, values.
constexpr double firstArcStep = 0.003137;
constexpr double maxArcStep = 0.02713;
constexpr double minArcStep = 1e-9;
constexpr double minRejectableStep = 1e-7;
constexpr double cornerStep = 1e-5;
constexpr Range arcStepFactors{0.4, 1.7}; ///< The step's reduction after a rejection, and its greatest growth.
constexpr double maxTurn = 0.2;           ///< Of the tangent within one step, in radians.
/// How far the middle may lie from the cubic through the ends, relative to the length. A larger error means that the
/// ends are on different curves, or that the step has passed over a feature.
constexpr double maxMidpointError = 0.004;
constexpr double maxAmbiguity = 0.3;
constexpr int maxCornersInARow = 20;

std::optional<Arc> smoothArc(CurveSolver& solver, const CurvePoint& start, const CurvePoint& end) {
    if (end.ambiguity > maxAmbiguity || solver.angle(start.position, start.tangent, end.tangent) > maxTurn) {
        return std::nullopt;
    }
    const double length = solver.distance(start.position, end.position);
    const std::optional<CurvePoint> middle = solver.correctOnHyperplane(
        solver.interpolate(start, end, 0.5), end.position - start.position, maxMidpointError * length);
    if (!middle || middle->ambiguity > maxAmbiguity ||
        solver.angle(start.position, start.tangent, middle->tangent) > maxTurn) {
        return std::nullopt;
    }
    return Arc{start, *middle, end, length, false, length < minRejectableStep};
}

std::optional<Arc> predictAndCorrect(CurveSolver& solver, const CurvePoint& from, double step) {
    const std::optional<CurvePoint> end =
        solver.correctOnHyperplane(from.position + step * from.tangent, from.tangent, maxTurn * step);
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
            solver.correctOnHyperplane(from.position + cornerStep * direction, direction, 0.5 * cornerStep);
        if (end && solver.angle(from.position, end->tangent, direction) <
                       0.5 * solver.angle(from.position, end->tangent, -from.tangent)) {
            return Arc{from, *end, *end, cornerStep, true, true};
        }
    }
    return std::nullopt;
}

/// Whether the arc passes through the start again, in the same direction, after the curve has left it behind.
bool closesCurve(CurveSolver& solver, const CurvePoint& start, const Arc& arc, double travelled) {
    return travelled > 4 * arc.length + 1e-5 && !arc.turnsCorner &&
           solver.liesBetween(start.position, arc.start, arc.end) &&
           solver.angle(start.position, start.tangent, arc.end.tangent) < 2 * maxTurn;
}

/// Chooses the step after an accepted arc so that the tangent turns by a little less than `maxTurn`.
double nextArcStep(const CurveSolver& solver, const Arc& arc, double step) {
    const double turn = arc.turnsCorner ? 0 : solver.angle(arc.start.position, arc.start.tangent, arc.end.tangent);
    return std::min(maxArcStep,
                    (arc.turnsCorner ? cornerStep : step) * std::min(arcStepFactors.high, 0.7 * maxTurn / turn));
}

} // namespace

ContinuationEnd continueCurve(CurveSolver& solver, const CurvePoint& start,
                              const std::function<ArcVerdict(const Arc&)>& judge) {
    CurvePoint current = start;
    double step = firstArcStep;
    double travelled = 0;
    int cornersInARow = 0;
    for (int attempt = 0; attempt < maxContinuationSteps; ++attempt) {
        const bool isStuck = step < minArcStep;
        std::optional<Arc> arc = isStuck ? turnCorner(solver, current) : predictAndCorrect(solver, current, step);
        if (isStuck && (!arc || ++cornersInARow > maxCornersInARow)) {
            return ContinuationEnd::Stuck;
        }
        const bool closes = arc && closesCurve(solver, start, *arc, travelled);
        if (closes) {
            arc = smoothArc(solver, current, {start.position, start.tangent, start.orientation});
        }
        const ArcVerdict verdict = arc ? judge(*arc) : ArcVerdict::Shorten;
        if (verdict == ArcVerdict::Stop) {
            return ContinuationEnd::Stopped;
        }
        if (!arc || verdict == ArcVerdict::Shorten) {
            step *= arcStepFactors.low;
            continue;
        }
        if (closes) {
            return ContinuationEnd::Closed;
        }
        cornersInARow = arc->length > 10 * cornerStep ? 0 : cornersInARow;
        step = nextArcStep(solver, *arc, step);
        travelled += arc->length;
        current = std::move(arc->end);
    }
    return ContinuationEnd::TooLong;
}

} // namespace retort
