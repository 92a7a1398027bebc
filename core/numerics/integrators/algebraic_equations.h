#pragma once

#include "numerics/integrators/integrator.h"
#include "numerics/linear/sparse_matrix.h"

namespace retort {

/// The equations g(t, x, y) = 0 of a system whose rates, from `first` on, are the residuals g of its algebraic states
/// y. It keeps the residuals and the Jacobian of their latest evaluations.
class AlgebraicEquations {
public:
    AlgebraicEquations(OdeSystem& system, int first);

    /// False if a residual is not finite. The other rates may be undefined.
    bool evaluateResiduals(double time, const Vector& states);
    void evaluateJacobian(double time, std::span<const double> states);

    Eigen::VectorBlock<const Vector> residuals() const { return rates_.tail(block_.size()); }
    const SparseMatrix& jacobian() const { return jacobian_; }    ///< Of all rates with respect to all states.
    const SparseMatrix& algebraicBlock() const { return block_; } ///< dg/dy.

    /// |dg/d(x, y)| |states|: the size of the terms that cancel in each residual, which limits its accuracy.
    Vector termSizes(const Vector& states) const {
        return jacobian_.absolute().times(states.cwiseAbs()).tail(block_.size());
    }

private:
    OdeSystem& system_;
    Vector rates_;
    SparseMatrix jacobian_;
    SparseMatrix block_;
};

/// Judges a damped Newton step by the correction that would follow it with the same Jacobian. Unlike the residuals,
/// that correction does not depend on the units of the equations.
class MonotonicityTest {
public:
    /// The algebraic states are the last of `states`, and `step` is their full Newton step.
    MonotonicityTest(const Vector& states, const Vector& step)
        : scale_(states.tail(step.size()).cwiseAbs().array() + step.cwiseAbs().array() + 1e-200),
          stepNorm_(normOf(step)) {}

    double contraction(const Vector& next) const { return normOf(next) / stepNorm_; }
    bool accepts(const Vector& next, double damping) const { return normOf(next) <= (1 - 0.1 * damping) * stepNorm_; }

private:
    double normOf(const Vector& correction) const { return correction.cwiseQuotient(scale_).norm(); }

    Vector scale_;
    double stepNorm_;
};

} // namespace retort
