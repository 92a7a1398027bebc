#include "reconciliation/balance_solution.h"
#include "support/text.h"

namespace retort {
namespace {

std::vector<std::string> boundTexts(const BalanceSystem& system, const ActiveBounds& active) {
    std::vector<std::string> texts;
    texts.reserve(active.size());
    for (const auto& [unknown, side] : active) {
        const Range bounds = system.unknowns()[unknown].bounds;
        const std::string limit = side > 0 ? " <= " + briefNumber(bounds.high) : " >= " + briefNumber(bounds.low);
        texts.push_back(system.quantities()[unknown].name + limit);
    }
    return texts;
}

std::string conflictText(const BalanceSystem& system, const Conflict& conflict) {
    const std::string balances = balancesText(system, conflict.rows);
    if (!conflict.bounds.empty()) {
        return balances + " cannot hold with " + listed(boundTexts(system, conflict.bounds));
    }
    return balances + (conflict.rows.size() == 1 ? " can never hold" : " contradict each other");
}

Diagnostic infeasibilityOf(const FitProblem& problem, const BestFit& fit) {
    const BalanceSystem& system = problem.system();
    const Vector scales = problem.scalesAt(fit.point.unknowns);
    std::multimap<double, int, std::greater<>> ranked;
    for (int row = 0; row < system.equationCount(); ++row) {
        ranked.emplace(imbalanceOf(problem, fit.point, row, scales), row);
    }
    std::vector<std::string> texts;
    for (const auto& [imbalance, row] : ranked) {
        if (sizeOf(texts) < 3 && imbalance >= 0.01 * ranked.begin()->first) {
            texts.push_back(balancesText(system, {row}) + " is off by " + briefNumber(fit.point.values[row], 3));
        }
    }
    return {system.equations()[ranked.begin()->second].place, "not-converged",
            "no values were found that close the balances: " + listed(texts) +
                "; they may contradict each other or the ranges, or need other guesses"};
}

/// Describes the first observable unknown in which another solution differs by more than three standard deviations.
std::optional<std::string> otherSolutionText(const BalanceSystem& system, const BalanceSolution& solution) {
    for (const Vector& other : solution.fit.otherSolutions) {
        for (int i = 0; i < system.unknownCount(); ++i) {
            const Estimate& own = solution.estimates[i];
            if (std::abs(other[i] - own.value) > 3 * own.sigma + 1e-6 * (std::abs(own.value) + 1e-6)) {
                const Variable& variable = system.quantities()[i];
                return "another solution fits the measurements about as well, with " +
                       quantityText(variable.name, other[i], variable.unit, 4) + " in place of " +
                       briefNumber(own.value, 4) + "; a range or a guess chooses between them";
            }
        }
    }
    return std::nullopt;
}

} // namespace

std::string balancesText(const BalanceSystem& system, const std::vector<int>& rows) {
    std::vector<std::string> names(rows.size());
    std::ranges::transform(rows, names.begin(), [&system](int row) {
        return system.equations()[row].name + " (line " + std::to_string(system.equations()[row].place.line) + ")";
    });
    return listed(names);
}

std::optional<Diagnostic> fitFailureOf(const FitProblem& problem, const BestFit& fit) {
    const BalanceSystem& system = problem.system();
    if (fit.outcome == FitOutcome::Undefined) {
        const Diagnostic fault = system.faultOf(fit.point, problem.faultyRow(fit.point));
        return Diagnostic{fault.place, "not-finite", "at the measured values and guesses, " + fault.message};
    }
    if (fit.outcome == FitOutcome::Unfinished) {
        const std::string text = "the balances are closed, but the search for the best fit reached its limit of steps";
        return Diagnostic{
            {}, "too-many-steps", text + "; the values are the best so far, and priors or ranges may help"};
    }
    if (fit.isClosed()) {
        return std::nullopt;
    }
    if (fit.conflicts.empty() || fit.conflicts.front().rows.empty()) {
        return infeasibilityOf(problem, fit);
    }
    std::vector<std::string> texts(fit.conflicts.size());
    std::ranges::transform(fit.conflicts, texts.begin(),
                           [&system](const Conflict& conflict) { return conflictText(system, conflict); });
    return Diagnostic{system.equations()[fit.conflicts.front().rows.back()].place, "contradictory-balances",
                      "the balances are contradictory: " + joined(texts, "; ")};
}

Warnings fitWarningsOf(const BalanceSystem& system, const BalanceSolution& solution) {
    Warnings warnings;
    if (solution.fit.outcome == FitOutcome::Stalled) {
        warnings.emplace_back("fit-stalled", "the fit ended at a kink, a fold or the edge of the balances' domain, "
                                             "where the linearised standard deviations and tests may mislead");
    }
    if (!solution.fit.active.empty()) {
        warnings.emplace_back("active-bounds", "the fit is limited by " +
                                                   listed(boundTexts(system, solution.fit.active)) +
                                                   "; the standard deviations and measurement tests ignore the bounds");
    }
    if (const std::vector<int>& idle = solution.fit.zeroFlowBalances; !idle.empty()) {
        warnings.emplace_back("zero-flow", "every term of " + balancesText(system, idle) +
                                               " is 0, so balances with these flows check nothing and their sigmas are "
                                               "unreliable; if there is flow, give guesses");
    }
    if (const std::optional<std::string> other = otherSolutionText(system, solution)) {
        warnings.emplace_back("several-solutions", *other);
    }
    for (int i = system.unknownCount(); i < sizeOf(solution.estimates); ++i) {
        const int row = system.rowOf(i);
        const auto isKnown = [&solution](int unknown) { return !std::isnan(solution.estimates[unknown].value); };
        if (!system.isFinite(solution.fit.point, row) && std::ranges::all_of(system.columnsOf(row), isKnown)) {
            warnings.emplace_back("not-finite", inQuotes(system.quantities()[i].name) + " has no estimate: " +
                                                    system.faultOf(solution.fit.point, row).message);
            break;
        }
    }
    return warnings;
}

} // namespace retort
