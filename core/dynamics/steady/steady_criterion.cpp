#include "dynamics/steady/steady_criterion.h"

#include "numerics/linear/sparse_solver.h"

namespace retort {
namespace {

/// The relative uncertainty that is allowed in each coordinate.
constexpr double positionUncertainty = 1e-11;

} // namespace

SteadyCriterion::SteadyCriterion(SteadySystem& system)
    : system_(system), enclosure_(system.rateTape(), system.parameters(), Rounding::Outward),
      narrowing_(system.solvedModel().equations().graph, nodesOf(system.solvedModel().states(), &State::rate)) {}

std::vector<Interval> SteadyCriterion::boxAround(double uncertainty) const {
    std::vector<Interval> uncertain;
    for (const double coordinate : system_.position()) {
        const double radius = uncertainty * std::abs(coordinate);
        uncertain.emplace_back(coordinate - radius, coordinate + radius);
    }
    std::vector<Interval> box(system_.states().size());
    system_.coordinates().expand<Interval>(uncertain, box);
    return box;
}

/// Whether each rate is below `share` of the size of its terms, |J| |x|, with J taken at the states of `position`.
bool SteadyCriterion::isSmallBesideTerms(const Vector& rates, const Vector& position, double share) {
    const Vector own = system_.position();
    Vector moved = own;
    moved.head(system_.size()) = position.head(system_.size());
    system_.moveTo(moved);
    system_.stateJacobian(jacobian_);
    system_.moveTo(own);
    return !(rates.cwiseAbs().array() > share * jacobian_.absolute().times(system_.stateSizes()).array()).any();
}

/// Each rate alone may reach zero within the uncertainty u of the position, as when a fast equilibrium hides a slow
/// leak. One move d must cancel them all: the least squares of (f + J d)/rounding and d/u must be of order 1.
bool SteadyCriterion::oneMoveCancels(const Vector& rates, const Vector& rounding) {
    const int size = system_.size();
    system_.stateJacobian(jacobian_);
    // A derivative is infinite where a root's argument is zero. The linearisation cannot refute anything there.
    if (!jacobian_.values.allFinite()) {
        return true;
    }
    if (system_.isSparse()) {
        SparseSolver solver;
        const Vector sizes = system_.stateSizes();
        return !solver.factor(jacobian_) ||
               scaledMaxNorm(solver.solve(rates), sizes) <= 1e-7 + 1e-12 * conditionOf(jacobian_, solver, sizes);
    }
    const Vector sizes = system_.position().head(size).cwiseAbs();
    const Vector perRounding =
        (rounding + 4 * machineEpsilon * jacobian_.absolute().times(sizes)).cwiseMax(1e-300).cwiseInverse();
    const Matrix derivatives =
        jacobian_.withColumnsScaled(positionUncertainty * sizes).withRowsScaled(perRounding).dense();
    const Vector scaled = rates.cwiseProduct(perRounding);
    LinearSolver solver;
    return !solver.factor(Matrix::Identity(size, size) + derivatives * derivatives.transpose()) ||
           scaled.dot(solver.solve(scaled)) <= 8 * size;
}

bool SteadyCriterion::isMet() {
    Vector rates;
    if (!system_.rates(rates)) {
        return false;
    }
    // Through a long computation, such as the solution for steady fields, intervals grow too wide to exclude anything.
    // Far from its snapshots, even the Jacobian of a reduced model is dominated by rounding.
    if (system_.isCostly() &&
        (!isSmallBesideTerms(rates, system_.position(), 1e-9) ||
         (system_.model().equations().isProjected && !isSmallBesideTerms(rates, system_.start(), 1e-7)))) {
        return false;
    }
    const std::vector<Interval> parameters(system_.parameters().begin(), system_.parameters().end());
    const std::vector<Interval> box = boxAround(positionUncertainty);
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
