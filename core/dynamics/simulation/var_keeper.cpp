#include "dynamics/simulation/var_keeper.h"

#include "model/evaluation/fault.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostSwitchRounds = 20;
/// In tolerances. The integrator's interpolation is that much less exact than its steps.
constexpr double slackAfterJump = 100;
constexpr double polishedSlack = 0.1;

} // namespace

VarKeeper::VarKeeper(const Model& model, const Setting& setting, HeldSystem& system, const Tolerances& tolerances)
    : model_(model), system_(system), tolerances_(tolerances) {
    if (const int vars = model.equations().varCount(); vars > 0) {
        solver_.emplace(system, model.stateCount() - vars);
        tracker_.emplace(system, model.stateCount() - vars, tolerances, setting.bounds);
    }
}

std::optional<Diagnostic> VarKeeper::start(const Setting& setting, std::span<double> states) {
    leave(0, states);
    return settle(setting, 0, states, 0);
}

void VarKeeper::leave(double time, std::span<const double> states) {
    if (tracker_) {
        tracker_->settleAt(time, states);
    }
}

bool VarKeeper::solve(const Setting& setting, double time, std::span<double> states, bool isStart) {
    // The ranges choose among the solutions at the start. Later a var may leave its range, as a state may.
    const std::vector<Range> bounds = isStart ? setting.bounds : std::vector<Range>(states.size());
    const int first = model_.stateCount() - model_.equations().varCount();
    std::vector<double> followed(states.begin(), states.end());
    if (tracker_->follow(time, followed) &&
        std::ranges::equal(std::span(bounds).subspan(first), std::span(followed).subspan(first), &Range::contains)) {
        std::ranges::copy(followed, states.begin());
        return true;
    }
    // A switch can move a turning point past the var. It can also end the solution, and any other must then do.
    const auto isOnBranch = [&](std::span<const double> solution) { return tracker_->isOnBranch(time, solution); };
    return (!isStart && solver_->search(time, states, setting.bounds, isOnBranch)) ||
           solver_->solve(time, states, setting.bounds) || solver_->search(time, states, bounds);
}

std::optional<Diagnostic> VarKeeper::follow(const Setting& setting, double time, std::span<double> states,
                                            bool polishes) {
    return settle(setting, time, states, polishes ? polishedSlack : slackAfterJump);
}

std::optional<Diagnostic> VarKeeper::settle(const Setting& setting, double time, std::span<double> states,
                                            double slack) {
    if (!solver_) {
        return std::nullopt;
    }
    const Equations& equations = model_.equations();
    std::optional<NodeId> changed;
    for (int round = 0; round < mostSwitchRounds; ++round) {
        std::vector<double> solved(states.begin(), states.end());
        if (!solve(setting, time, solved, slack == 0)) {
            const State& var = model_.states()[solver_->worst()];
            const Balance& balance = *std::ranges::find(equations.balances, var.rate, &Balance::residual);
            return findFault(equations, var.rate, setting.parameters, {time, states})
                .value_or(Diagnostic{equations.source.place(balance.written),
                                     "no value of " + inQuotes(var.name) + " was found that meets " + balance.name +
                                         ", starting from " + briefNumber(states[solver_->worst()]) +
                                         (slack == 0 ? "; try another guess or range" : "")});
        }
        for (int i = 0; i < sizeOf(states); ++i) {
            const double size = std::abs(solved[i]);
            const double tolerance = std::min(slack * tolerances_.of(i, size), size > 0 ? 1e-3 * size : infinity);
            states[i] = std::abs(solved[i] - states[i]) > tolerance ? solved[i] : states[i];
        }
        leave(time, states);
        changed = system_.hold(time, states);
        if (!changed) {
            return std::nullopt;
        }
    }
    const Span span = equations.graph.origin(changed.value_or(Graph::zero));
    return Diagnostic{equations.source.place(span),
                      "the balances have no solution on either side of " + inQuotes(equations.source.text(span))};
}

} // namespace retort
