#pragma once

#include "numerics/linear/sparse_solver.h"
#include "support/basics.h"

#include <functional>
#include <optional>

namespace retort {

/// The curve of solutions of n equations in n + 1 unknowns.
class ImplicitCurve {
public:
    virtual ~ImplicitCurve() = default;

    /// False where the equations are not defined.
    virtual bool evaluate(const Vector& position, Vector& residual, Matrix& jacobian) = 0;

    /// A sparse curve is asked for `evaluateSparse` in place of `evaluate`.
    virtual bool isSparse() const { return false; }
    virtual bool evaluateSparse(const Vector& /*position*/, Vector& /*residual*/, SparseJacobian& /*jacobian*/) {
        return false;
    }

    /// What counts as a large change of each unknown near `position`. All lengths and angles are taken in these units.
    virtual Vector scaleAt(const Vector& position) const = 0;
};

struct CurvePoint {
    Vector position;
    Vector tangent; ///< Points in the direction of travel, and has length 1 in the scale at this point.
    /// The sign of the determinant of the Jacobian bordered by the tangent. It changes where two curves cross.
    int orientation = 1;
    /// The change of the logarithm of that determinant from the guess to the point. A large one means that another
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

    /// The null vector of the Jacobian at `position`, with either sign.
    std::optional<Vector> nullDirection(const Vector& position);

    /// The point nearest to `guess`, if that is close.
    std::optional<CurvePoint> nearestPoint(const Vector& guess);

    /// The corrector of pseudo-arclength continuation: the point in the hyperplane through `guess` that is normal to
    /// `direction`. Nothing if it is further than `maxDistance` from the guess.
    std::optional<CurvePoint> correctOnHyperplane(const Vector& guess, const Vector& direction, double maxDistance);

    /// The cubic Hermite interpolant between two neighbouring points.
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

    /// Factors the Jacobian, in the units of `scale` and with `border` as its last row. The result is null where that
    /// is singular or not defined, and otherwise valid until the solver's next call.
    const Factorisation* factorBordered(const Vector& position, const Vector& scale, const Vector& border);

private:
    ImplicitCurve& curve_;
    BorderedSolver borderedSolver_;
    SparseJacobian sparseJacobian_;
    LinearSolver linearSolver_;
    Vector residual_;
    Matrix jacobian_;
    Matrix bordered_;
};

/// A point is taken to be on a bound when it is this close, in its scale.
inline constexpr double boundTolerance = 1e-9;

} // namespace retort
