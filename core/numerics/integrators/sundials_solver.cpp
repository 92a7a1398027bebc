#include "numerics/integrators/sundials_parts.h"
#include "numerics/linear/small_solver.h"
#include "numerics/linear/sparse_solver.h"

#include <sunmatrix/sunmatrix_dense.h>
#include <sunmatrix/sunmatrix_sparse.h>

#include <optional>
#include <ranges>

namespace retort::sundials {
namespace {

/// Solves A x = b as (R A C) y = R b with x = C y, where C holds the tolerances and R makes each row's greatest
/// entry 1.
class EquilibratedSolver {
public:
    EquilibratedSolver(const Sparsity& sparsity, const Tolerances& tolerances, N_Vector states)
        : sparsity_(sparsity), tolerances_(tolerances), states_(states), columnScales_(sparsity.size()),
          rowSizes_(sparsity.size()), ones_(sparsity.size(), 1), matrix_{nullptr, Vector(sparsity.entryCount())} {
        if (sparsity.size() < smallestSparseSystem) {
            small_.emplace(sparsity);
        } else {
            matrix_.shape = std::make_shared<const SparseShape>(sparsity);
        }
    }

    bool factor(SUNMatrix given) {
        equilibrate(given);
        if (!small_) {
            return sparse_.factor(matrix_);
        }
        small_->clear();
        sparsity_.forEachEntry(
            [&](int entry, int row, int column) { small_->at(row, column) = matrix_.values[entry]; });
        small_->factor(ones_);
        return std::ranges::all_of(std::views::iota(0, sparsity_.size()),
                                   [this](int i) { return std::isfinite(small_->at(i, i)); });
    }

    void solve(std::span<const double> rightSide, std::span<double> solution) const {
        Eigen::Map<Vector> values(solution.data(), sparsity_.size());
        values = Eigen::Map<const Vector>(rightSide.data(), sparsity_.size()).cwiseQuotient(rowSizes_);
        if (small_) {
            small_->solveInPlace(solution);
        } else {
            values = sparse_.solve(values);
        }
        values.array() *= columnScales_.array();
    }

private:
    void equilibrate(SUNMatrix given) {
        const std::span<const double> states = valuesOf(states_);
        for (int i = 0; i < sparsity_.size(); ++i) {
            columnScales_[i] = tolerances_.of(i, finiteOrZero(states[i]));
        }
        rowSizes_.setConstant(std::numeric_limits<double>::min());
        sparsity_.forEachEntry([&](int entry, int row, int column) {
            const double value = small_ ? SM_ELEMENT_D(given, row, column) : SM_DATA_S(given)[entry];
            matrix_.values[entry] = value * columnScales_[column];
            rowSizes_[row] = std::max(rowSizes_[row], std::abs(matrix_.values[entry]));
        });
        sparsity_.forEachEntry([this](int entry, int row, int /*column*/) { matrix_.values[entry] /= rowSizes_[row]; });
    }

    const Sparsity& sparsity_;
    const Tolerances& tolerances_;
    N_Vector states_;
    Vector columnScales_;
    Vector rowSizes_;
    std::vector<double> ones_;
    SparseMatrix matrix_;
    std::optional<SmallSolver<double>> small_;
    SparseSolver sparse_;
};

EquilibratedSolver& contentOf(SUNLinearSolver solver) {
    return *static_cast<EquilibratedSolver*>(solver->content);
}

} // namespace

SUNLinearSolver makeLinearSolver(const Sparsity& sparsity, const Tolerances& tolerances, N_Vector states,
                                 SUNContext context) {
    auto content = std::make_unique<EquilibratedSolver>(sparsity, tolerances, states);
    SUNLinearSolver solver = SUNLinSolNewEmpty(context);
    if (solver == nullptr) {
        return nullptr;
    }
    solver->content = content.release();
    solver->ops->gettype = [](SUNLinearSolver /*self*/) { return SUNLINEARSOLVER_DIRECT; };
    // No exception may cross the C solver.
    solver->ops->setup = [](SUNLinearSolver self, SUNMatrix matrix) {
        try {
            return contentOf(self).factor(matrix) ? SUNLS_SUCCESS : SUNLS_LUFACT_FAIL;
        } catch (const std::bad_alloc&) {
            return SUNLS_MEM_FAIL;
        }
    };
    solver->ops->solve = [](SUNLinearSolver self, SUNMatrix /*matrix*/, N_Vector solution, N_Vector rightSide,
                            double /*tolerance*/) {
        try {
            contentOf(self).solve(valuesOf(rightSide), valuesOf(solution));
            return SUNLS_SUCCESS;
        } catch (const std::bad_alloc&) {
            return SUNLS_MEM_FAIL;
        }
    };
    solver->ops->free = [](SUNLinearSolver self) {
        delete &contentOf(self);
        SUNLinSolFreeEmpty(self);
        return SUNLS_SUCCESS;
    };
    return solver;
}

} // namespace retort::sundials
