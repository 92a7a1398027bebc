#include "dynamics/var_keeper.h"

#include "model/fault.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostSwitchRounds = 20;
/// In tolerances. The integrator's interpolation is that much less exact than its steps.
constexpr double slackAfterJump = 100;

} // namespace

VarKeeper::VarKeeper(const Model& model, HeldSystem& system, Tolerances tolerances)
    : model_(model), system_(system), tolerances_(std::move(tolerances)) {
    if (const int vars = model.equations().varCount(); vars > 0) {
        solver_.emplace(system, model.stateCount() - vars);
    }
}

std::optional<Diagnostic> VarKeeper::start(const Setting& setting, std::span<double> states) {
    return settle(setting, 0, states, 0);
}

std::optional<Diagnostic> VarKeeper::follow(const Setting& setting, double time, std::span<double> states) {
    return settle(setting, time, states, slackAfterJump);
}

std::optional<Diagnostic> VarKeeper::settle(const Setting& setting, double time, std::span<double> states,
                                            double slack) {
    if (!solver_) {
        return std::nullopt;
    }
    const Equations& equations = model_.equations();
    // The ranges choose among the solutions at the start. Later a var may leave its range, as a state may.
    const std::vector<Range> bounds = slack == 0 ? setting.bounds : std::vector<Range>(states.size());
    std::optional<NodeId> changed;
    for (int round = 0; round < mostSwitchRounds; ++round) {
        std::vector<double> solved(states.begin(), states.end());
        if (!solver_->solve(time, solved, setting.bounds) && !solver_->search(time, solved, bounds)) {
            const State& var = model_.states()[solver_->worst()];
            const Balance& balance = *std::ranges::find(equations.balances, var.rate, &Balance::residual);
            return findFault(equations, var.rate, setting.parameters, {time, states})
                .value_or(Diagnostic{equations.source.place(balance.written),
                                     "no value of " + inQuotes(var.name) + " was found that meets " + balance.name +
                                         ", starting from " + briefNumber(states[solver_->worst()]) +
                                         (slack == 0 ? "; try another guess or range" : "")});
        }
        for (int i = 0; i < sizeOf(states); ++i) {
            const double tolerance = tolerances_.absolute[i] + tolerances_.relative * std::abs(solved[i]);
            states[i] = std::abs(solved[i] - states[i]) > slack * tolerance ? solved[i] : states[i];
        }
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
