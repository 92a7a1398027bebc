#include "dynamics/steady/steady_criterion.h"

#include "numerics/linear/sparse_solver.h"

namespace retort {
namespace {

/// How far each coordinate may be off, as a share of itself.
constexpr double positionBlur = 1e-11;

} // namespace

SteadyCriterion::SteadyCriterion(SteadySystem& system)
    : system_(system), enclosure_(system.rateTape(), system.parameters(), Rounding::Outward),
      narrowing_(system.solvedModel().equations().graph, nodesOf(system.solvedModel().states(), &State::rate)) {}

std::vector<Interval> SteadyCriterion::boxAround(double blur) const {
    std::vector<Interval> blurred;
    for (const double coordinate : system_.position()) {
        blurred.emplace_back(coordinate - blur * std::abs(coordinate), coordinate + blur * std::abs(coordinate));
    }
    std::vector<Interval> box(system_.states().size());
    system_.coordinates().expand<Interval>(blurred, box);
    return box;
}

/// The terms are those at `position`, of which only the states count.
bool SteadyCriterion::isSmallBesideTerms(const Vector& rates, const Vector& position, double share) {
    const Vector own = system_.position();
    Vector moved = own;
    moved.head(system_.size()) = position.head(system_.size());
    system_.moveTo(moved);
    system_.stateJacobian(jacobian_);
    system_.moveTo(own);
    return !(rates.cwiseAbs().array() > share * jacobian_.absolute().times(system_.stateSizes()).array()).any();
}

/// Each rate may be brought to zero by its own move within the blur, as when a fast equilibrium hides a slow leak. So
/// this looks for one move d that serves all: the least squares of (f + J d)/rounding and d/blur must be of order 1.
bool SteadyCriterion::oneMoveCancels(const Vector& rates, const Vector& rounding) {
    const int size = system_.size();
    system_.stateJacobian(jacobian_);
    // A slope is infinite where a root's argument is zero. No line tells anything there.
    if (!jacobian_.values.allFinite()) {
        return true;
    }
    if (system_.isSparse()) {
        SparseSolver solver;
        const Vector sizes = system_.stateSizes();
        return !solver.factor(jacobian_) ||
               scaledSize(solver.solve(rates), sizes) <= 1e-7 + 1e-12 * conditionOf(jacobian_, solver, sizes);
    }
    const Vector sizes = system_.position().head(size).cwiseAbs();
    const Vector perRounding =
        (rounding + 4 * machineEpsilon * jacobian_.absolute().times(sizes)).cwiseMax(1e-300).cwiseInverse();
    const Matrix slopes = jacobian_.withColumnsScaled(positionBlur * sizes).withRowsScaled(perRounding).dense();
    const Vector scaled = rates.cwiseProduct(perRounding);
    LinearSolver solver;
    return !solver.factor(Matrix::Identity(size, size) + slopes * slopes.transpose()) ||
           scaled.dot(solver.solve(scaled)) <= 8 * size;
}

bool SteadyCriterion::isMet() {
    Vector rates;
    if (!system_.rates(rates)) {
        return false;
    }
    // Through a long computation, such as the solution for steady fields, intervals grow until they hold anything. And
    // far from its snapshots a reduced model has profiles so wild that its slopes are rounding too.
    if (system_.isCostly() &&
        (!isSmallBesideTerms(rates, system_.position(), 1e-9) ||
         (system_.model().equations().isProjected && !isSmallBesideTerms(rates, system_.start(), 1e-7)))) {
        return false;
    }
    const std::vector<Interval> parameters(system_.parameters().begin(), system_.parameters().end());
    const std::vector<Interval> box = boxAround(positionBlur);
    enclosure_.setParameters(parameters);
    if (!std::ranges::all_of(enclosure_({Interval(0), box}),
                             [](Interval rate) { return rate.contains(0) && std::isfinite(rate.width()); }) ||
        !narrowing_.canVanishTogether(box, parameters)) {
        return false;
    }
    if (rates.isZero(0)) {
        return true;
    }
    const std::span<const Interval> rounded = enclosure_({Interval(0), boxAround(2 * machineEpsilon)});
    // Next to a pole an interval is far wider than the true error, and would let any rate pass.
    const std::vector<double> errors = system_.rateTape()->roundingErrors(system_.parameters(), {0, system_.states()});
    Vector rounding(system_.size());
    std::ranges::transform(system_.coordinates().independent, rounding.begin(),
                           [&](int state) { return std::fmin(rounded[state].width(), 10 * errors[state]); });
    return oneMoveCancels(rates, rounding);
}

} // namespace retort
