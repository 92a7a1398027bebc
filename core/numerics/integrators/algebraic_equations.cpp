#include "numerics/integrators/algebraic_equations.h"

#include <numeric>

namespace retort {

AlgebraicEquations::AlgebraicEquations(OdeSystem& system, int first)
    : system_(system), rates_(system.sparsity().size()),
      jacobian_{std::make_shared<const SparseShape>(system.sparsity()), Vector::Zero(system.sparsity().entryCount())} {
    std::vector<int> algebraic(jacobian_.size() - first);
    std::iota(algebraic.begin(), algebraic.end(), first);
    block_ = jacobian_.part(algebraic);
}

bool AlgebraicEquations::evaluateResiduals(double time, const Vector& states) {
    system_.rates(time, spanOf(states), spanOf(rates_));
    return residuals().allFinite();
}

void AlgebraicEquations::evaluateJacobian(double time, std::span<const double> states) {
    system_.jacobian(time, states, spanOf(jacobian_.values));
    const int first = jacobian_.size() - block_.size();
    int next = 0;
    jacobian_.forEachEntry([&](int row, int column, double value) {
        if (row >= first && column >= first) {
            block_.values[next++] = value;
        }
    });
}

} // namespace retort
