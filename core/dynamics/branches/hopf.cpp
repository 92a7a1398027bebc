#include "dynamics/branches/hopf.h"

#include "numerics/eigenvalues/eigenvalues.h"
#include "numerics/linear/sparse_solver.h"

namespace retort {
namespace {

using Complex = std::complex<double>;
constexpr Complex imaginaryUnit(0, 1);

/// The multilinear forms B and C: the second and third derivatives of the rates, in balanced coordinates.
class MultilinearForms {
public:
    MultilinearForms(SteadySystem& system, const Vector& scales) : system_(system), scales_(scales) {}

    ComplexVector second(const ComplexVector& u, const ComplexVector& v) {
        return along({u.real(), v.real()}) - along({u.imag(), v.imag()}) +
               imaginaryUnit * (along({u.real(), v.imag()}) + along({u.imag(), v.real()}));
    }

    /// C(q, q, conj q).
    ComplexVector third(const ComplexVector& q) {
        const Vector a = q.real();
        const Vector b = q.imag();
        return along({a, a, a}) + along({a, b, b}) + imaginaryUnit * (along({a, a, b}) + along({b, b, b}));
    }

private:
    ComplexVector along(std::vector<Vector> directions) {
        for (Vector& direction : directions) {
            direction = direction.cwiseProduct(scales_);
        }
        const Vector result = directions.size() == 2
                                  ? system_.derivative({directions[0], directions[1]})
                                  : system_.derivative({directions[0], directions[1], directions[2]});
        return result.cwiseQuotient(scales_).cast<Complex>();
    }

    SteadySystem& system_;
    const Vector& scales_;
};

/// The Jacobian at a Hopf point, in balanced coordinates.
struct CriticalJacobian {
    Vector scales;
    ComplexVector right;                                                        ///< The eigenvector of +i frequency.
    ComplexVector left;                                                         ///< The adjoint eigenvector.
    std::function<ComplexVector(double frequency, const ComplexVector&)> solve; ///< Applies (J - i frequency I)^-1.
};

CriticalJacobian denseJacobian(SteadySystem& system, double frequency) {
    Matrix jacobian;
    system.stateJacobian(jacobian);
    Vector scales = balance(jacobian);
    return {std::move(scales), eigenvectorOf(jacobian, {0, frequency}, frequency),
            eigenvectorOf(jacobian.transpose(), {0, -frequency}, frequency),
            [jacobian](double shift, const ComplexVector& side) { return solveShifted(jacobian, -shift, side); }};
}

/// The vars have no rates of their own, so the frequency shifts only the rows of the states.
CriticalJacobian jacobianWithVars(SteadySystem& system, double frequency) {
    const VarElimination parts = system.eliminateVars();
    const auto joined = [](const ComplexVector& states, const ComplexVector& vars) {
        ComplexVector whole(states.size() + vars.size());
        whole << states, vars;
        return whole;
    };
    const auto times = [](const Matrix& matrix, const ComplexVector& vector) -> ComplexVector {
        return Vector(matrix * vector.real()).cast<Complex>() + imaginaryUnit * Vector(matrix * vector.imag());
    };
    Matrix balanced = parts.reduced;
    const Vector scales = balance(balanced);
    const ComplexVector right = eigenvectorOf(balanced, {0, frequency}, frequency).cwiseProduct(scales);
    const ComplexVector left = eigenvectorOf(balanced.transpose(), {0, -frequency}, frequency).cwiseQuotient(scales);
    return {Vector::Ones(system.size()), joined(right, times(parts.following, right)),
            joined(left, -times((parts.coupling * parts.inverse).transpose(), left)),
            [=](double shift, const ComplexVector& side) {
                const ComplexVector ofVars = times(parts.inverse, side.tail(parts.inverse.rows()));
                const ComplexVector states = solveShifted(
                    parts.reduced, -shift, side.head(parts.reduced.rows()) - times(parts.coupling, ofVars));
                return joined(states, ofVars + times(parts.following, states));
            }};
}

CriticalJacobian sparseJacobian(SteadySystem& system, double frequency) {
    SparseMatrix jacobian;
    system.stateJacobian(jacobian);
    const Vector scales = system.stateSizes();
    jacobian = jacobian.withColumnsScaled(scales).withRowsScaled(scales.cwiseInverse());
    const ComplexVector undefined = ComplexVector::Constant(system.size(), notANumber);
    CriticalJacobian critical{scales, seededRandomVector(system.size()).cast<Complex>(),
                              seededRandomVector(system.size()).cast<Complex>(),
                              [jacobian, undefined](double shift, const ComplexVector& side) {
                                  ComplexSparseSolver solver;
                                  return solver.factor(jacobian, {0, shift}) ? solver.solve(side) : undefined;
                              }};
    ComplexSparseSolver solver;
    const bool isRegular = solver.factor(jacobian, {1e-7 * frequency, frequency});
    for (int iteration = 0; iteration < 3; ++iteration) {
        critical.right = isRegular ? solver.solve(critical.right).normalized() : undefined;
        critical.left = isRegular ? solver.solveAdjoint(critical.left).normalized() : undefined;
    }
    return critical;
}

} // namespace

// The projection formula of Kuznetsov, Elements of Applied Bifurcation Theory, section 5.4.
HopfNormalForm hopfNormalForm(SteadySystem& system, double frequency) {
    const auto dense = system.varCount() > 0 ? jacobianWithVars : denseJacobian;
    auto [scales, q, p, solve] = system.isSparse() ? sparseJacobian(system, frequency) : dense(system, frequency);
    const int states = system.size() - system.varCount();
    q /= q.cwiseProduct(scales).head(states).norm();
    p /= std::conj(p.head(states).dot(q.head(states)));

    MultilinearForms forms(system, scales);
    const ComplexVector h11 = -solve(0, forms.second(q, q.conjugate()));
    const ComplexVector h20 = -solve(2 * frequency, forms.second(q, q));
    const std::array<Complex, 3> terms{p.dot(forms.third(q)), 2.0 * p.dot(forms.second(q, h11)),
                                       p.dot(forms.second(q.conjugate(), h20))};
    const double sum = (terms[0] + terms[1] + terms[2]).real();
    const double rounding = 1e-10 * (std::abs(terms[0]) + std::abs(terms[1]) + std::abs(terms[2]));

    HopfNormalForm form{sum / (2 * frequency), Criticality::Degenerate, q.cwiseProduct(scales)};
    if (std::abs(sum) > rounding) {
        form.criticality = sum < 0 ? Criticality::Supercritical : Criticality::Subcritical;
    }
    return form;
}

} // namespace retort
