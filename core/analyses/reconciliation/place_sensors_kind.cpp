#include "analyses/api/shared_parts.h"
#include "analyses/reconciliation/balance_study.h"
#include "analyses/reconciliation/flowsheet_figure.h"
#include "reconciliation/placement.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostObservable = 5000;
constexpr int mostRedundant = 300;

std::vector<int> quantitiesIn(const Options& options, const std::string& option, const BalanceSystem& system) {
    std::set<int> found;
    for (const std::string& name : options.find<NameList>(option).value_or(NameList())) {
        found.insert(system.quantityNamed(name));
    }
    return {found.begin(), found.end()};
}

PlacementGoals placementGoalsOf(const Options& options, const BalanceStudy& study) {
    const BalanceSystem& system = study.system;
    PlacementGoals goals{quantitiesIn(options, "observable", system), quantitiesIn(options, "redundant", system)};
    const bool wantsAll = goals.observable.empty() && goals.redundant.empty();
    for (int i = 0; i < system.unknownCount() && wantsAll; ++i) {
        goals.observable.push_back(i);
    }
    if (sizeOf(goals.observable) > mostObservable || sizeOf(goals.redundant) > mostRedundant) {
        throw options.error("observable", "size-limit",
                            "a placement has a limit of " + counted(mostObservable, "variable") +
                                " to be made observable, and " + std::to_string(mostRedundant) + " redundant");
    }
    for (const int quantity : quantitiesIn(options, "candidates", system)) {
        goals.costs[quantity] = 1;
    }
    // Without states or vars the model is a simulation, and only its algebraic variables can be measured.
    const bool offersLets = system.firstParameter() == 0;
    const int end = offersLets ? sizeOf(system.quantities()) : system.firstParameter();
    for (int i = offersLets ? system.unknownCount() : 0; i < end && !options.find<NameList>("candidates"); ++i) {
        goals.costs[i] = 1;
    }
    for (const auto& [name, cost] : options.find<NamedValues>("costs").value_or(NamedValues())) {
        if (system.quantityNamed(name) < 0) {
            throw options.error("costs", "unknown-name",
                                inQuotes(name) + " in 'costs' is a parameter that is not free");
        }
        goals.costs[system.quantityNamed(name)] = cost;
    }
    for (const Meter& meter : study.measurements.meters) {
        if (!meter.isSetAside) {
            goals.costs.erase(meter.quantity);
        }
    }
    return goals;
}

/// The classification after adding meters that read the fitted values exactly.
BalanceSolution solutionWith(const BalanceStudy& study, const BestFit& fit, const std::vector<int>& added,
                             const Monitor& monitor) {
    Measurements measurements = study.measurements;
    for (const int quantity : added) {
        const double value = fit.point.values[study.system.rowOf(quantity)];
        measurements.meters.push_back({"", quantity, value, value == 0 ? 1 : 0.01 * std::abs(value)});
    }
    return balanceSolutionOf(FitProblem(study.system, measurements), fit, ReconciliationOptions().confidence, monitor);
}

std::string placementSummary(const BalanceSystem& system, const Placement& placement, bool hasCosts) {
    const std::string rest =
        placement.unreachable.empty()
            ? ""
            : " No candidate meets the goal for " + listed(system.quantityNames(placement.unreachable)) + ".";
    if (placement.added.empty()) {
        return rest.empty() ? "No further meter is needed." : rest.substr(1);
    }
    const std::string least = hasCosts ? " No choice is cheaper." : " No smaller set is enough.";
    return "Add " + counted(sizeOf(placement.added), "meter") + ", on " +
           listed(system.quantityNames(placement.added)) +
           (hasCosts ? ", at a cost of " + briefNumber(placement.cost) : "") + "." +
           (placement.leastCost < placement.cost ? "" : least) + rest;
}

void addPlacementFigure(Result& result, const Request& request, const BalanceSystem& system,
                        const BalanceSolution& after, const NameList& added) {
    const auto markOf = [&](const Flowsheet::Stream& stream) {
        NameList fresh = added;
        std::erase_if(fresh, [&stream](const std::string& name) {
            return name != stream.name && std::ranges::count(stream.fractions, name) == 0;
        });
        const int flow = system.quantityNamed(stream.name);
        const StreamLook look = flow < 0 ? StreamLook::Plain : lookOf(after.estimates[flow].kind);
        return fresh.empty() ? StreamMark{look, stream.name}
                             : StreamMark{StreamLook::Suspect, "+ " + joined(fresh, ", ")};
    };
    if (std::optional<Figure> figure = flowsheetFigure(request.model->equations().flowsheet, markOf, "new meter")) {
        result.figures.push_back(std::move(*figure));
    }
}

Result runPlacement(const Request& request) {
    const BalanceStudy study = balanceStudyOf(request);
    const BalanceSystem& system = study.system;
    const FitProblem problem(system, study.measurements);
    const BestFit fit = findBestFit(problem, nullptr, false, request.monitor);
    const BalanceSolution before = solutionWith(study, fit, {}, request.monitor);
    Result result{.warnings = study.readings.warnings, .offered = {{"set_aside", namesOf(study.measurements.meters)}}};
    std::ranges::copy(before.warnings, std::back_inserter(result.warnings));
    if (!fit.isClosed()) {
        result.failure = before.failure;
        return result;
    }
    PlacementGoals goals = placementGoalsOf(request.options, study);
    std::erase_if(goals.costs, [&](const auto& site) { return !system.isFinite(fit.point, system.rowOf(site.first)); });
    const Placement placement = placeSensors(problem, fit.point, goals, request.monitor);
    const BalanceSolution after = solutionWith(study, fit, placement.added, request.monitor);
    const NameList added = system.quantityNames(placement.added);
    const auto classOf = [](const Estimate& estimate) { return nameOf(estimate.kind); };
    result.summary = placementSummary(system, placement, request.options.find<NamedValues>("costs").has_value());
    result.findings = {"The redundancy is " + std::to_string(before.redundancy) + " now, and " +
                       std::to_string(after.redundancy) + " with these meters."};
    result.values = {{"meters", static_cast<double>(added.size())},
                     {"cost", placement.cost},
                     {"optimal", placement.leastCost >= placement.cost},
                     {"redundancy", static_cast<double>(after.redundancy)}};
    result.tables = {
        {"meters",
         {{"name", "", added},
          columnOf("cost", "", placement.added, [&goals](int quantity) { return goals.costs.at(quantity); })}},
        {"variables",
         {columnOf<Texts>("name", "", system.quantities(), &Variable::name),
          columnOf<Texts>("class_before", "", before.estimates, classOf),
          columnOf<Texts>("class", "", after.estimates, classOf)}}};
    if (placement.leastCost < placement.cost) {
        result.warnings.emplace_back("not-optimal",
                                     "the search reached its limit, and other meters may cost as little as " +
                                         briefNumber(placement.leastCost));
    }
    if (!placement.unreachable.empty()) {
        result.warnings.emplace_back("unreachable-goal",
                                     "no placement meets the goal for " +
                                         listed(system.quantityNames(placement.unreachable)) +
                                         "; what no balance checks needs a second meter to be redundant");
    }
    addPlacementFigure(result, request, system, after, added);
    return result;
}

} // namespace

AnalysisKind placeSensorsKind() {
    AnalysisKind kind{
        .name = "place_sensors",
        .title = "Sensor placement",
        .help = "Finds the fewest or cheapest further meters that make chosen variables observable or redundant.",
        .options = balanceStudyOptions(),
        .run = runPlacement,
        .check = [](const Request& request) { placementGoalsOf(request.options, balanceStudyOf(request)); },
        .demand = ModelDemand::Balances};
    // The measurements are optional here, and only they and the meters set aside stay in view.
    for (OptionSpec& spec : kind.options) {
        spec.group = spec.name == "measurements" || spec.name == "set_aside" ? spec.group : OptionGroup::Advanced;
        spec.automatic = spec.name == "measurements" ? "no meters yet" : spec.automatic;
    }
    const OptionSpecs goals{optionalSpec("observable", "Make observable", listOf(item::output),
                                         "all, if none is to be redundant",
                                         "These variables must be measured or follow from the measurements."),
                            optionalSpec("redundant", "Make redundant", listOf(item::output), "none",
                                         "These variables must be measured, and also follow from the other meters."),
                            optionalSpec("candidates", "Candidate meters", listOf(item::output), "any var or state",
                                         "A meter may be added on these variables, and on those that have a cost."),
                            {.name = "costs",
                             .label = "Meter costs",
                             .type = tableOf(NameSource::Quantities, item::number),
                             .help = "A new meter on each of these variables has this cost.",
                             .automatic = "1 each",
                             .limits = {1e-12, 1e15},
                             .offers = outputsAnd("free")}};
    std::ranges::copy(goals, std::back_inserter(kind.options));
    return kind;
}

} // namespace retort
