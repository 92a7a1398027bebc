#include "reconciliation/fit_faults.h"

#include "support/text.h"

namespace retort {
namespace {

std::vector<std::string> boundTexts(const BalanceSystem& system, const HeldBounds& held) {
    std::vector<std::string> texts;
    texts.reserve(held.size());
    for (const auto& [unknown, side] : held) {
        const Range bounds = system.unknowns()[unknown].bounds;
        texts.push_back(joined({system.quantities()[unknown].name,
                                side > 0 ? "<=" : ">=", briefNumber(side > 0 ? bounds.high : bounds.low)},
                               " "));
    }
    return texts;
}

std::string conflictText(const BalanceSystem& system, const Conflict& conflict) {
    std::vector<std::string> names(conflict.rows.size());
    std::ranges::transform(conflict.rows, names.begin(), [&system](int row) { return balanceText(system, row); });
    if (!conflict.bounds.empty()) {
        return listed(names) + " cannot hold with " + listed(boundTexts(system, conflict.bounds));
    }
    return listed(names) + (names.size() == 1 ? " can never hold" : " contradict each other");
}

Diagnostic openBalancesOf(const FitProblem& problem, const BestFit& fit) {
    const BalanceSystem& system = problem.system();
    const Vector scales = problem.scalesAt(fit.point.unknowns);
    std::multimap<double, int, std::greater<>> ranked;
    for (int row = 0; row < system.equationCount(); ++row) {
        ranked.emplace(imbalanceOf(problem, fit.point, row, scales), row);
    }
    std::vector<std::string> texts;
    for (const auto& [imbalance, row] : ranked) {
        if (sizeOf(texts) < 3 && imbalance >= 0.01 * ranked.begin()->first) {
            texts.push_back(balanceText(system, row) + " is off by " + briefNumber(fit.point.values[row], 3));
        }
    }
    return {system.equations()[ranked.begin()->second].place,
            "no values were found that close the balances: " + listed(texts) +
                "; they may contradict each other or the ranges, or need other guesses"};
}

/// The first known quantity in which another solution lies far from this one.
std::optional<std::string> rivalText(const BalanceSystem& system, const Closure& closure) {
    for (const Vector& rival : closure.fit.rivals) {
        for (int i = 0; i < system.unknownCount(); ++i) {
            const Estimate& own = closure.estimates[i];
            if (std::abs(rival[i] - own.value) > 3 * own.sigma + 1e-6 * (std::abs(own.value) + 1e-6)) {
                const Variable& variable = system.quantities()[i];
                return "another solution fits the measurements about as well, with " +
                       quantityText(variable.name, rival[i], variable.unit, 4) + " in place of " +
                       briefNumber(own.value, 4) + "; a range or a guess chooses between them";
            }
        }
    }
    return std::nullopt;
}

} // namespace

std::string balanceText(const BalanceSystem& system, int row) {
    const BalanceSystem::Equation& equation = system.equations()[row];
    return equation.name + " (line " + std::to_string(equation.place.line) + ")";
}

std::optional<Diagnostic> failureOf(const FitProblem& problem, const BestFit& fit) {
    const BalanceSystem& system = problem.system();
    if (fit.outcome == FitOutcome::Undefined) {
        const Diagnostic fault = system.faultOf(fit.point, problem.faultyRow(fit.point));
        return Diagnostic{fault.place, "at the measured values and guesses, " + fault.message};
    }
    if (fit.outcome == FitOutcome::Unfinished) {
        return Diagnostic{{},
                          "the balances are closed, but the search for the best fit reached its limit of steps; the "
                          "values are the best so far, and priors or ranges may help"};
    }
    if (fit.isClosed()) {
        return std::nullopt;
    }
    if (fit.conflicts.empty() || fit.conflicts.front().rows.empty()) {
        return openBalancesOf(problem, fit);
    }
    std::vector<std::string> texts(fit.conflicts.size());
    std::ranges::transform(fit.conflicts, texts.begin(),
                           [&system](const Conflict& conflict) { return conflictText(system, conflict); });
    return Diagnostic{system.equations()[fit.conflicts.front().rows.back()].place,
                      "the balances are contradictory: " + joined(texts, "; ")};
}

Warnings doubtsOf(const BalanceSystem& system, const Closure& closure) {
    Warnings doubts;
    if (closure.fit.outcome == FitOutcome::Stalled) {
        doubts.emplace_back("the fit ended at a corner, a fold or the edge of where the balances are defined; the "
                            "uncertainties and tests rest on slopes, and may mislead there");
    }
    if (!closure.fit.held.empty()) {
        doubts.push_back("the fit presses on " + listed(boundTexts(system, closure.fit.held)) +
                         "; the uncertainties and the tests of the meters are those without bounds");
    }
    if (const std::vector<int>& idle = closure.fit.idleBalances; !idle.empty()) {
        std::vector<std::string> names(idle.size());
        std::ranges::transform(idle, names.begin(), [&system](int row) { return balanceText(system, row); });
        doubts.push_back("every term of " + listed(names) +
                         " is 0, so the balances that multiply by these check nothing, "
                         "and the sigmas near there are not to be trusted; if there is flow, give guesses for it");
    }
    if (const std::optional<std::string> rival = rivalText(system, closure)) {
        doubts.push_back(*rival);
    }
    for (int i = system.unknownCount(); i < sizeOf(closure.estimates); ++i) {
        const int row = system.rowOf(i);
        const auto isKnown = [&closure](int unknown) { return !std::isnan(closure.estimates[unknown].value); };
        if (!system.isFinite(closure.fit.point, row) && std::ranges::all_of(system.columnsOf(row), isKnown)) {
            doubts.push_back(inQuotes(system.quantities()[i].name) +
                             " has no estimate: " + system.faultOf(closure.fit.point, row).message);
            break;
        }
    }
    return doubts;
}

} // namespace retort
