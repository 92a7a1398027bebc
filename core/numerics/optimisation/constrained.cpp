#include "numerics/optimisation/constrained.h"

#include "numerics/linear/linear_solver.h"
#include "numerics/linear/null_space.h"
#include "numerics/linear/symmetric.h"
#include "numerics/optimisation/slsqp.h"

#include <numeric>

namespace retort {
namespace {

constexpr double slack = 1e-11;

/// The problem in unknowns of like size, with rows of like length, and its bounds as further inequalities. The rows are
/// the cost, the equalities, and then the limits in the numbering of Optimum::active.
class ScaledProblem {
public:
    explicit ScaledProblem(const ConstrainedProblem& problem) : problem_(problem), size_(sizeOf(problem.bounds)) {}

    int size() const { return size_; }
    int firstLimit() const { return 1 + problem_.equalities; }
    int limitCount() const { return static_cast<int>(values.size()) - firstLimit(); }
    Range bounds(int j) const {
        return {problem_.bounds[j].low / problem_.scales[j], problem_.bounds[j].high / problem_.scales[j]};
    }

    /// Fixes the lengths of the rows.
    bool startAt(const Vector& point) {
        // At its own minimum the cost has no gradient, so its curvature counts too.
        const Vector nearby = moveTo(point.array() + 1e-4) ? Vector(gradients.row(0)) : Vector();
        if (!moveTo(point)) {
            return false;
        }
        Vector lengths = gradients.rowwise().norm();
        lengths[0] += nearby.size() == 0 ? 0 : 1e3 * (nearby - gradients.row(0).transpose()).norm();
        weights_ = (lengths.array() > 1e-290).select(lengths.cwiseInverse(), 1);
        weigh();
        return true;
    }

    bool moveTo(const Vector& point) {
        if (point.size() == point_.size() && point == point_) {
            return isDefined_;
        }
        point_ = point;
        isDefined_ = problem_.evaluate(point.cwiseProduct(problem_.scales), ownValues_, ownGradients_) &&
                     ownValues_.allFinite() && ownGradients_.allFinite();
        if (!isDefined_) {
            return false;
        }
        const Eigen::Index inequalities = ownValues_.size() - firstLimit();
        const int boundCount = 2 * size_;
        values.resize(ownValues_.size() + boundCount);
        gradients.resize(values.size(), size_);
        values << ownValues_.head(firstLimit()), Vector::Zero(boundCount), ownValues_.tail(inequalities);
        gradients << ownGradients_.topRows(firstLimit()), Matrix::Zero(boundCount, size_),
            ownGradients_.bottomRows(inequalities);
        gradients *= problem_.scales.asDiagonal();
        for (int j = 0; j < size_; ++j) {
            const int row = firstLimit() + 2 * j;
            values.segment(row, 2) << bounds(j).low - point[j], point[j] - bounds(j).high;
            gradients.col(j).segment(row, 2) << -1, 1;
        }
        weigh();
        return true;
    }

    /// At the last point moved to, with active bounds met exactly.
    Optimum optimum(std::vector<int> active) const {
        std::ranges::sort(active);
        Vector point = point_.cwiseProduct(problem_.scales);
        for (const int limit : active) {
            if (limit < 2 * size_) {
                point[limit / 2] = limit % 2 == 0 ? problem_.bounds[limit / 2].low : problem_.bounds[limit / 2].high;
            }
        }
        return {point, ownValues_[0], active};
    }

    Vector values;
    Matrix gradients;

private:
    void weigh() {
        if (weights_.size() > 0) {
            values.array() *= weights_.array();
            gradients = weights_.asDiagonal() * gradients;
        }
    }

    const ConstrainedProblem& problem_;
    int size_;
    Vector point_;
    bool isDefined_ = false;
    Vector weights_;
    Vector ownValues_;
    Matrix ownGradients_;
};

/// Newton's method with some limits held as equalities.
class StationarySearch {
public:
    StationarySearch(ScaledProblem& problem, const std::vector<int>& active)
        : problem_(problem), rows_(problem.firstLimit() - 1), hessian_(Matrix::Zero(problem.size(), problem.size())) {
        std::iota(rows_.begin(), rows_.end(), 1);
        for (const int limit : active) {
            rows_.push_back(problem.firstLimit() + limit);
        }
    }

    /// Leaves the problem at the solution.
    bool solve(Vector& point) {
        const int size = problem_.size();
        const int held = sizeOf(rows_);
        if (held > size || !problem_.moveTo(point)) {
            return false;
        }
        const Matrix normals = problem_.gradients(rows_, Eigen::all);
        multipliers = -solvePositive(normals * normals.transpose() + 1e-14 * Matrix::Identity(held, held),
                                     normals * problem_.gradients.row(0).transpose());
        double last = infinity;
        for (int iteration = 0; iteration < 25; ++iteration) {
            if (held < size && last > 1e-4 && !updateHessian(point)) {
                return false;
            }
            Matrix system(size + held, size + held);
            system << hessian_, problem_.gradients(rows_, Eigen::all).transpose(),
                problem_.gradients(rows_, Eigen::all), Matrix::Zero(held, held);
            Vector rightSide(size + held);
            rightSide << -problem_.gradients.row(0).transpose(), -problem_.values(rows_);
            const Vector solution =
                solver_.factor(system) ? solver_.solve(rightSide) : Vector::Constant(size + held, notANumber);
            const double length = solution.head(size).norm();
            point += solution.head(size);
            multipliers = solution.tail(held);
            if (!(length < std::min(1.0, 2 * last + 1e-8)) || !problem_.moveTo(point)) {
                return false;
            }
            if (length < 1e-12 || (length < 1e-8 && length > 0.3 * last)) {
                return held == size || isConvex();
            }
            last = length;
        }
        return false;
    }

    Vector multipliers;

private:
    Vector slope() const {
        return problem_.gradients.row(0).transpose() + problem_.gradients(rows_, Eigen::all).transpose() * multipliers;
    }

    bool updateHessian(const Vector& point) {
        const Vector here = slope();
        for (int j = 0; j < point.size(); ++j) {
            const double step = point[j] + 1e-6 > problem_.bounds(j).high ? -1e-6 : 1e-6;
            if (!problem_.moveTo(point + step * Vector::Unit(point.size(), j))) {
                return false;
            }
            hessian_.col(j) = (slope() - here) / step;
        }
        return problem_.moveTo(point);
    }

    bool isConvex() const {
        const Matrix free = nullSpaces(problem_.gradients(rows_, Eigen::all), sizeOf(rows_)).right;
        return symmetricEigenPairs(free.transpose() * (hessian_ + hessian_.transpose()) * free).values.minCoeff() > 0;
    }

    ScaledProblem& problem_;
    std::vector<int> rows_;
    Matrix hessian_;
    LinearSolver solver_;
};

/// Takes in a limit that is broken, or lets go of one that pulls, a few times over.
std::optional<Optimum> polished(ScaledProblem& problem, Vector point, std::vector<int> active) {
    for (int round = 0; round < 4; ++round) {
        StationarySearch search(problem, active);
        if (!search.solve(point)) {
            return std::nullopt;
        }
        int worst = 0;
        if (problem.values.tail(problem.limitCount()).maxCoeff(&worst) > slack &&
            std::ranges::count(active, worst) == 0) {
            active.push_back(worst);
        } else if (!active.empty() && search.multipliers.tail(sizeOf(active)).minCoeff(&worst) < -slack) {
            active.erase(active.begin() + worst);
        } else {
            return problem.optimum(active);
        }
    }
    return std::nullopt;
}

/// Whether SLSQP came to rest. It takes the bounds as such, and not as rows.
bool descend(ScaledProblem& problem, Vector& point) {
    const int inequalities = problem.limitCount() - 2 * problem.size();
    std::vector<int> rows(problem.firstLimit() + inequalities);
    std::iota(rows.begin(), rows.end(), 0);
    std::iota(rows.end() - inequalities, rows.end(), problem.firstLimit() + 2 * problem.size());
    const auto evaluate = [&](const Vector& trial, Vector& values, Matrix& gradients) {
        const bool isDefined = problem.moveTo(trial);
        values = problem.values(rows);
        gradients = problem.gradients(rows, Eigen::all);
        return isDefined;
    };
    SlsqpProblem plain{.evaluate = evaluate, .equalities = problem.firstLimit() - 1, .inequalities = inequalities};
    for (int j = 0; j < problem.size(); ++j) {
        plain.bounds.push_back(problem.bounds(j));
    }
    return runSlsqp(plain, point);
}

} // namespace

std::optional<Optimum> minimiseNear(const ConstrainedProblem& problem, const Optimum& neighbour) {
    ScaledProblem scaled(problem);
    const Vector point = neighbour.point.cwiseQuotient(problem.scales);
    return scaled.startAt(point) ? polished(scaled, point, neighbour.active) : std::nullopt;
}

std::optional<Optimum> minimiseFrom(const ConstrainedProblem& problem, const Vector& guess) {
    ScaledProblem first(problem);
    Vector point = guess.cwiseQuotient(problem.scales);
    for (int j = 0; j < point.size(); ++j) {
        point[j] = std::clamp(point[j], first.bounds(j).low, first.bounds(j).high);
    }
    const bool isAtRest = first.startAt(point) && descend(first, point);
    ScaledProblem scaled(problem);
    if (!point.allFinite() || !scaled.startAt(point)) {
        return std::nullopt;
    }
    std::vector<int> active;
    for (int limit = 0; limit < scaled.limitCount(); ++limit) {
        active.insert(active.end(), scaled.values[scaled.firstLimit() + limit] > -1e-7 ? 1 : 0, limit);
    }
    const bool isFeasible = scaled.values.segment(1, problem.equalities).norm() < 1e-9 &&
                            scaled.values.tail(scaled.limitCount()).maxCoeff() < 1e-9;
    const Optimum rough = scaled.optimum(active);
    std::optional<Optimum> exact = polished(scaled, point, active);
    exact = exact || active.empty() ? exact : polished(scaled, point, {});
    // Newton's method has no hold on a minimum that is flat in some direction.
    return exact || !isAtRest || !isFeasible || problem.equalities == point.size() ? exact : rough;
}

} // namespace retort
