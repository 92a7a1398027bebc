#include "numerics/optimisation/slsqp.h"

#include <nlopt.h>

#include <array>
#include <memory>

namespace retort {
namespace {

/// The callback for the rows from `first` on. NLopt asks for the cost and each kind of constraint in separate calls.
struct SlsqpRows {
    const SlsqpProblem& problem;
    nlopt_opt solver;
    CachedRows* last;
    int first;

    static void evaluate(unsigned count, double* values, unsigned size, const double* point, double* gradients,
                         void* self) {
        const auto& [problem, solver, last, first] = *static_cast<SlsqpRows*>(self);
        const Vector next = Eigen::Map<const Vector>(point, size);
        if (next.allFinite()) {
            last->update(problem.evaluate, next);
        } else {
            *last = {};
        }
        if (problem.shouldStop()) {
            nlopt_force_stop(solver);
        }
        // Where nothing is defined, a huge value makes the line search step back.
        Eigen::Map<Vector>(values, count) =
            last->isDefined ? Vector(last->values.segment(first, count)) : Vector::Constant(count, 1e30);
        if (gradients != nullptr) {
            Eigen::Map<Matrix>(gradients, size, count) =
                last->isDefined ? Matrix(last->gradients.middleRows(first, count).transpose())
                                : Matrix::Zero(size, count);
        }
    }

    static double cost(unsigned size, const double* point, double* gradient, void* self) {
        double value = 0;
        evaluate(1, &value, size, point, gradient, self);
        return value;
    }
};

} // namespace

bool runSlsqp(const SlsqpProblem& problem, Vector& point) {
    const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> owner(
        nlopt_create(NLOPT_LD_SLSQP, sizeOf(problem.bounds)), nlopt_destroy);
    nlopt_opt solver = owner.get();
    CachedRows last;
    std::array rows{SlsqpRows{problem, solver, &last, 0}, SlsqpRows{problem, solver, &last, 1},
                    SlsqpRows{problem, solver, &last, 1 + problem.equalities}};
    const std::vector<double> tolerances(problem.equalities + problem.inequalities, problem.rowTolerance);
    nlopt_set_min_objective(solver, SlsqpRows::cost, rows.data());
    nlopt_add_equality_mconstraint(solver, problem.equalities, SlsqpRows::evaluate, &rows[1], tolerances.data());
    nlopt_add_inequality_mconstraint(solver, problem.inequalities, SlsqpRows::evaluate, &rows[2], tolerances.data());
    for (int j = 0; j < sizeOf(problem.bounds); ++j) {
        nlopt_set_lower_bound(solver, j, problem.bounds[j].low);
        nlopt_set_upper_bound(solver, j, problem.bounds[j].high);
    }
    nlopt_set_xtol_abs1(solver, problem.stepTolerance);
    nlopt_set_ftol_abs(solver, problem.costTolerance);
    nlopt_set_maxeval(solver, problem.maxEvaluations);
    double cost = 0;
    const nlopt_result outcome = nlopt_optimize(solver, point.data(), &cost);
    return outcome == NLOPT_XTOL_REACHED || outcome == NLOPT_FTOL_REACHED || outcome == NLOPT_SUCCESS;
}

} // namespace retort
