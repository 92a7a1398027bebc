#pragma once

#include "numerics/linear/sparse_solver.h"
#include "support/basics.h"

#include <functional>
#include <optional>

namespace retort {

/// The solutions of n equations in n + 1 unknowns.
class ImplicitCurve {
public:
    virtual ~ImplicitCurve() = default;

    /// False where the equations are not defined.
    virtual bool evaluate(const Vector& position, Vector& residual, Matrix& jacobian) = 0;

    /// A sparse curve is asked for `evaluateSparse` in place of `evaluate`.
    virtual bool isSparse() const { return false; }
    virtual bool evaluateSparse(const Vector& /*position*/, Vector& /*residual*/, SparseSlopes& /*slopes*/) {
        return false;
    }

    /// What counts as a large change of each unknown near `position`. All lengths and angles are taken in these units.
    virtual Vector scaleAt(const Vector& position) const = 0;
};

struct CurvePoint {
    Vector position;
    Vector tangent; ///< In the direction of travel, and of length 1 in the scale here.
    /// The sign of the determinant of the Jacobian bordered by the tangent. It changes where two curves cross.
    int orientation = 1;
    /// By how much the logarithm of that determinant changed from the guess to the point. Much means that another
    /// curve was about as near to the guess.
    double ambiguity = 0;

    CurvePoint reversed() const { return {position, -tangent, -orientation}; }
};

/// Finds points of a curve by Newton's method.
class CurveSolver {
public:
    explicit CurveSolver(ImplicitCurve& curve) : curve_(curve) {}

    Vector scaleAt(const Vector& position) const { return curve_.scaleAt(position); }
    double distance(const Vector& a, const Vector& b) const;

    /// The angle between two directions at a position, in radians.
    double angle(const Vector& position, const Vector& a, const Vector& b) const;

    /// The direction in which the equations do not change at `position`, with either sign.
    std::optional<Vector> nullDirection(const Vector& position);

    /// The point nearest to `guess`, if that is close.
    std::optional<CurvePoint> near(const Vector& guess);

    /// The point in the plane through `guess` across `direction`, if it is within `reach` of the guess.
    std::optional<CurvePoint> across(const Vector& guess, const Vector& direction, double reach);

    /// The cubic through two neighbouring points and their tangents.
    Vector interpolate(const CurvePoint& a, const CurvePoint& b, double fraction) const;

    /// The point a fraction of the way between two neighbouring points.
    std::optional<CurvePoint> between(const CurvePoint& a, const CurvePoint& b, double fraction);

    /// The point between two neighbours at which `test`, of opposite signs at the two, is zero.
    CurvePoint zeroBetween(const CurvePoint& a, const CurvePoint& b,
                           const std::function<double(const CurvePoint&)>& test);

    /// The point between two neighbours at which an unknown has exactly `value`.
    CurvePoint whereEquals(const CurvePoint& a, const CurvePoint& b, int unknown, double value);

    /// Whether `position`, a solution, lies on the piece of curve between two neighbours.
    bool liesBetween(const Vector& position, const CurvePoint& a, const CurvePoint& b);

    /// How far `position` is inside `bounds`, in its scale; negative outside.
    double clearance(const Vector& position, const std::vector<Range>& bounds) const;

    /// The point at which the curve leaves `bounds` between a neighbour inside and one outside.
    CurvePoint exitBetween(const CurvePoint& inside, const CurvePoint& outside, const std::vector<Range>& bounds);

    /// The Jacobian at any position in the units of `scale`, with `border` as its last row. Null where it is singular
    /// or not defined, and otherwise valid until the solver's next call.
    const Factorisation* factorBordered(const Vector& position, const Vector& scale, const Vector& border);

private:
    ImplicitCurve& curve_;
    BorderedSolver borderedSolver_;
    SparseSlopes slopes_;
    LinearSolver linearSolver_;
    Vector residual_;
    Matrix jacobian_;
    Matrix bordered_;
};

/// A point is taken to be on a bound when it is this close, in its scale.
inline constexpr double boundTolerance = 1e-9;

} // namespace retort
