#include "dynamics/simulation/consistent_initialiser.h"

#include "model/evaluation/non_finite.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostSwitchRounds = 20;
/// The errors that are left uncorrected, in multiples of the tolerance. The integrator's interpolant is that much less
/// accurate than its steps.
constexpr double slackAfterJump = 100;
constexpr double refinedSlack = 0.1;

} // namespace

ConsistentInitialiser::ConsistentInitialiser(const Model& model, const Setting& setting, SwitchedSystem& system,
                                             const Tolerances& tolerances)
    : model_(model), setting_(setting), system_(system), tolerances_(tolerances) {
    if (const int vars = model.equations().varCount(); vars > 0) {
        solver_.emplace(system, model.stateCount() - vars);
        tracker_.emplace(system, model.stateCount() - vars, tolerances, setting.bounds);
    }
}

std::optional<Diagnostic> ConsistentInitialiser::start(std::span<double> states) {
    rememberSolution(0, states);
    return solveWithSwitches(0, states, 0);
}

void ConsistentInitialiser::rememberSolution(double time, std::span<const double> states) {
    if (tracker_) {
        tracker_->setReferencePoint(time, states);
    }
}

bool ConsistentInitialiser::solve(double time, std::span<double> states, bool isStart) {
    // The ranges choose among the solutions at the start. Later a var may leave its range, as a state may.
    const std::vector<Range> bounds = isStart ? setting_.bounds : std::vector<Range>(states.size());
    const int first = model_.stateCount() - model_.equations().varCount();
    std::vector<double> followed(states.begin(), states.end());
    if (tracker_->follow(time, followed) &&
        std::ranges::equal(std::span(bounds).subspan(first), std::span(followed).subspan(first), &Range::contains)) {
        std::ranges::copy(followed, states.begin());
        return true;
    }
    // A switch can move a turning point past the var. It can also end the branch, and any other solution is then taken.
    const auto isOnBranch = [&](std::span<const double> solution) { return tracker_->isOnBranch(time, solution); };
    return (!isStart && solver_->search(time, states, setting_.bounds, isOnBranch)) ||
           solver_->solve(time, states, setting_.bounds) || solver_->search(time, states, bounds);
}

std::optional<Diagnostic> ConsistentInitialiser::reinitialise(double time, std::span<double> states, bool refines) {
    return solveWithSwitches(time, states, refines ? refinedSlack : slackAfterJump);
}

std::optional<Diagnostic> ConsistentInitialiser::solveWithSwitches(double time, std::span<double> states,
                                                                   double slack) {
    if (!solver_) {
        return std::nullopt;
    }
    const Equations& equations = model_.equations();
    std::optional<NodeId> changed;
    for (int round = 0; round < mostSwitchRounds; ++round) {
        std::vector<double> solved(states.begin(), states.end());
        if (!solve(time, solved, slack == 0)) {
            const State& var = model_.states()[solver_->leastConvergedState()];
            const Balance& balance = *std::ranges::find(equations.balances, var.rate, &Balance::residual);
            return findNonFinite(equations, var.rate, setting_.parameters, {time, states})
                .value_or(Diagnostic{equations.source.place(balance.written), "not-converged",
                                     "no value of " + inQuotes(var.name) + " was found that satisfies " + balance.name +
                                         ", starting from " + briefNumber(states[solver_->leastConvergedState()]) +
                                         (slack == 0 ? "; try another guess or range" : "")});
        }
        for (int i = 0; i < sizeOf(states); ++i) {
            const double size = std::abs(solved[i]);
            const double tolerance = std::min(slack * tolerances_.of(i, size), size > 0 ? 1e-3 * size : infinity);
            states[i] = std::abs(solved[i] - states[i]) > tolerance ? solved[i] : states[i];
        }
        rememberSolution(time, states);
        changed = system_.hold(time, states);
        if (!changed) {
            return std::nullopt;
        }
    }
    const Span span = equations.graph.origin(changed.value_or(Graph::zero));
    return Diagnostic{equations.source.place(span), "no-solution",
                      "the balances have no solution on either side of " + inQuotes(equations.source.text(span))};
}

} // namespace retort
