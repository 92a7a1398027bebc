#include "analyses/api/analysis.h"
#include "analyses/reconciliation/balance_study.h"

#include "analyses/api/shared_parts.h"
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

PlacementWishes wishesOf(const Options& options, const BalanceStudy& study) {
    const BalanceSystem& system = study.system;
    PlacementWishes wishes{quantitiesIn(options, "observable", system), quantitiesIn(options, "redundant", system)};
    const bool wantsAll = wishes.observable.empty() && wishes.redundant.empty();
    for (int i = 0; i < system.unknownCount() && wantsAll; ++i) {
        wishes.observable.push_back(i);
    }
    if (sizeOf(wishes.observable) > mostObservable || sizeOf(wishes.redundant) > mostRedundant) {
        throw options.error("observable", "a placement has a limit of " + counted(mostObservable, "variable") +
                                              " to be made observable, and " + std::to_string(mostRedundant) +
                                              " redundant");
    }
    for (const int quantity : quantitiesIn(options, "candidates", system)) {
        wishes.costs[quantity] = 1;
    }
    // Without states or vars the model is a simulation, whose lets are all that can be measured.
    const bool offersLets = system.firstParameter() == 0;
    const int end = offersLets ? sizeOf(system.quantities()) : system.firstParameter();
    for (int i = offersLets ? system.unknownCount() : 0; i < end && !options.find<NameList>("candidates"); ++i) {
        wishes.costs[i] = 1;
    }
    for (const auto& [name, cost] : options.find<NamedValues>("costs").value_or(NamedValues())) {
        if (system.quantityNamed(name) < 0) {
            throw options.error("costs", inQuotes(name) + " in 'costs' is a parameter that is not free");
        }
        wishes.costs[system.quantityNamed(name)] = cost;
    }
    for (const Meter& meter : study.measurements.meters) {
        if (!meter.isSetAside) {
            wishes.costs.erase(meter.quantity);
        }
    }
    return wishes;
}

NameList quantityNames(const BalanceSystem& system, const std::vector<int>& quantities) {
    NameList names(quantities.size());
    std::ranges::transform(quantities, names.begin(),
                           [&system](int quantity) { return system.quantities()[quantity].name; });
    return names;
}

/// With the new meters reading what the point has.
Closure closureWith(const BalanceStudy& study, const BestFit& fit, const std::vector<int>& added,
                    const Monitor& monitor) {
    Measurements measurements = study.measurements;
    for (const int quantity : added) {
        const double value = fit.point.values[study.system.rowOf(quantity)];
        measurements.meters.push_back({"", quantity, value, value == 0 ? 1 : 0.01 * std::abs(value)});
    }
    return closureOf(FitProblem(study.system, measurements), fit, ReconciliationOptions().confidence, monitor);
}

std::string placementSummary(const BalanceSystem& system, const Placement& placement, bool hasCosts) {
    const std::string rest =
        placement.outOfReach.empty()
            ? ""
            : " No new meter among the candidates helps " + listed(quantityNames(system, placement.outOfReach)) + ".";
    if (placement.added.empty()) {
        return rest.empty() ? "No further meter is needed." : rest.substr(1);
    }
    const std::string least = hasCosts ? " No choice is cheaper." : " Fewer will not do.";
    return "Add " + counted(sizeOf(placement.added), "meter") + ", on " +
           listed(quantityNames(system, placement.added)) +
           (hasCosts ? ", at a cost of " + briefNumber(placement.cost) : "") + "." +
           (placement.leastCost < placement.cost ? "" : least) + rest;
}

void addPlacementFigure(Result& result, const Request& request, const BalanceSystem& system, const Closure& after,
                        const NameList& added) {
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
    const Closure before = closureWith(study, fit, {}, request.monitor);
    Result result{.warnings = study.readings.warnings, .offered = {{"set_aside", namesOf(study.measurements.meters)}}};
    std::ranges::copy(before.warnings, std::back_inserter(result.warnings));
    if (!fit.isClosed()) {
        result.failure = before.failure;
        return result;
    }
    PlacementWishes wishes = wishesOf(request.options, study);
    std::erase_if(wishes.costs,
                  [&](const auto& site) { return !system.isFinite(fit.point, system.rowOf(site.first)); });
    const Placement placement = placeSensors(problem, fit.point, wishes, request.monitor);
    const Closure after = closureWith(study, fit, placement.added, request.monitor);
    const NameList added = quantityNames(system, placement.added);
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
          columnOf("cost", "", placement.added, [&wishes](int quantity) { return wishes.costs.at(quantity); })}},
        {"variables",
         {columnOf<Texts>("name", "", system.quantities(), &Variable::name),
          columnOf<Texts>("class_before", "", before.estimates, classOf),
          columnOf<Texts>("class", "", after.estimates, classOf)}}};
    if (placement.leastCost < placement.cost) {
        result.warnings.push_back("the search reached its limit: these meters do, but others may cost as little as " +
                                  briefNumber(placement.leastCost));
    }
    if (!placement.outOfReach.empty()) {
        result.warnings.push_back(
            "no placement meets the wish for " + listed(quantityNames(system, placement.outOfReach)) +
            "; a variable that no balance checks is redundant only with a second meter of its own");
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
        .check = [](const Request& request) { wishesOf(request.options, balanceStudyOf(request)); },
        .demand = ModelDemand::Balances};
    for (OptionSpec& spec : kind.options) {
        spec.group = spec.name == "measurements" || spec.name == "set_aside" ? spec.group : OptionGroup::Advanced;
        spec.automatic = spec.name == "measurements" ? "no meters yet" : spec.automatic;
    }
    kind.options.insert(kind.options.end(), {{.name = "observable",
                                              .type = listOf(item::output),
                                              .help = "What must be known.",
                                              .automatic = "all, if none is to be redundant"},
                                             {.name = "redundant",
                                              .type = listOf(item::output),
                                              .help = "What must be measured, and be known without its own meter too.",
                                              .automatic = "none"},
                                             {.name = "candidates",
                                              .type = listOf(item::output),
                                              .help = "Where a meter can be added, besides what has a cost.",
                                              .automatic = "any var or state"},
                                             {.name = "costs",
                                              .type = tableOf(NameSource::Quantities, item::number),
                                              .help = "The cost of a meter on each.",
                                              .automatic = "1",
                                              .limits = {1e-12, 1e15},
                                              .offers = outputsAnd("free")}});
    return kind;
}

} // namespace retort
