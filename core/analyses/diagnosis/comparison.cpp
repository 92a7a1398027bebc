#include "analyses/diagnosis/comparison.h"

#include "analyses/api/shared_parts.h"
#include "analyses/data/data_inputs.h"
#include "analyses/data/data_units.h"
#include "analyses/data/default_variables.h"
#include "analyses/simulation/campaign_plan.h"
#include "support/text.h"

namespace retort {
namespace {

NameList usualColumns(const Request& request, Warnings& warnings) {
    NameList bookkeeping{"run", "row", "sample", "repetition",
                         request.options.find<std::string>("repetition").value_or("")};
    for (const std::string& input : request.model ? request.model->inputNames() : NameList()) {
        bookkeeping.push_back(inputColumnName(*request.model, input));
    }
    const NameList shared = defaultVariables(*request.data.at("process_data"), {}, warnings, bookkeeping);
    NameList names = defaultVariables(*request.data.at("model_data"), {}, warnings, bookkeeping);
    std::erase_if(names, [&](const std::string& name) {
        const SharedColumn column = request.data.at("process_data")->findQuantity(name);
        return !column || std::ranges::count(shared, column->name) == 0;
    });
    return names;
}

} // namespace

OptionSpecs comparisonOptions() {
    return {
        setOption(),
        {.name = "model_data",
         .label = "model's data",
         .type = item::data,
         .help = "What the model gives, as a campaign's runs do.",
         .group = OptionGroup::Data,
         .role = OptionRole::LendsValues,
         .first =
             [](const AnalysisOrigin& origin) {
                 return origin.dataNames.empty() ? std::nullopt : std::optional<OptionValue>(origin.dataNames.front());
             }},
        {.name = "process_data",
         .label = "plant's data",
         .type = item::data,
         .help = "What the plant gave for the same inputs.",
         .group = OptionGroup::Data},
        {.name = "columns",
         .type = listOf(item::numericColumn),
         .help = "The variables, where there are no auxiliary ones.",
         .automatic = "all outputs in both",
         .group = OptionGroup::Data,
         .usual = [](const OptionContext&) { return NameList(); }},
        {.name = "propose",
         .type = item::choice,
         .help = "Auxiliary variables from the equations: each additive term, or each equation's gains and its losses.",
         .automatic = "none",
         .words = {"terms", "balances"},
         .voids = {"auxiliary", "parents", "add_links", "remove_links"}},
        {.name = "auxiliary",
         .type = tableOf(NameSource::Any, item::formula),
         .help = "Variables as formulas over the names of `model`.",
         .automatic = "none",
         .offers = numberedKey("auxiliary", "x"),
         .firstEntry = firstOutputName}};
}

std::string Comparison::describe(int variable) const {
    return names[variable] + (auxiliary.empty() ? "" : " = " + auxiliary[variable].formula);
}

Comparison comparisonOfColumns(const Request& request) {
    const Dataset& process = *request.data.at("process_data");
    Comparison comparison;
    comparison.names = request.options.has("columns") ? request.options.get<NameList>("columns")
                                                      : usualColumns(request, comparison.warnings);
    for (const std::string& name : comparison.names) {
        comparison.model.push_back(request.data.at("model_data")->find(name));
        comparison.process.push_back(process.findQuantity(name));
        if (!comparison.process.back() || !comparison.process.back()->isQuantity()) {
            throw request.options.error("columns", inQuotes(process.name) + " has no column of numbers " +
                                                       inQuotes(name) + suggestion(name, process.quantityNames()));
        }
        comparison.process.back() =
            inUnitOf(request, process, comparison.process.back(), quantityOf(*comparison.model.back()), "process_data");
    }
    return comparison;
}

Comparison comparisonOfSet(const Request& request, const AuxiliarySet& set, const std::string& option) {
    const AuxiliaryFormulas formulas(request, set, option);
    return {namesOf(set), set, formulas.on(*request.data.at("model_data")),
            formulas.on(*request.data.at("process_data"))};
}

Comparison comparisonOf(const Request& request) {
    const Options& options = request.options;
    if (options.get<std::string>("model_data") == options.get<std::string>("process_data")) {
        throw options.error("model_data",
                            "the model's data and the plant's are the same table; use as the model's data the runs of "
                            "a campaign on the plant's inputs, or add a diagnosis, which makes them itself");
    }
    if (const std::optional<NamedTexts> formulas = options.find<NamedTexts>("auxiliary")) {
        return comparisonOfSet(request, auxiliarySetOf(*formulas), "auxiliary");
    }
    if (const std::optional<std::string> proposal = options.find<std::string>("propose")) {
        if (!request.model) {
            throw options.error("propose", "'propose' needs a 'model', whose terms it takes");
        }
        return comparisonOfSet(
            request,
            proposedSets(request, *request.data.at("model_data"), *request.data.at("process_data")).at(*proposal),
            "propose");
    }
    return comparisonOfColumns(request);
}

void addAuxiliary(Result& result, const Request& request, const Comparison& comparison) {
    if (comparison.auxiliary.empty()) {
        return;
    }
    result.tables.push_back({"auxiliary",
                             {{"variable", "", comparison.names},
                              columnOf<Texts>("formula", "", comparison.auxiliary, &AuxiliaryVariable::formula)}});
    if (!request.options.find<NamedTexts>("auxiliary")) {
        result.actions.push_back({"Edit the proposed variables", {{"auxiliary", formulasOf(comparison.auxiliary)}}});
    }
}

std::function<NameList(const OptionContext&)> numberedKey(const std::string& option, const std::string& stem) {
    return [option, stem](const OptionContext& context) {
        const NameList taken = context.values.contains(option) ? namesIn(context.values.at(option)) : NameList();
        int number = 1;
        while (std::ranges::count(taken, stem + std::to_string(number)) > 0) {
            ++number;
        }
        return context.model ? NameList{stem + std::to_string(number)} : NameList();
    };
}

std::string firstOutputName(const Model& model, const std::string& /*key*/) {
    return model.outputs().front().name;
}

} // namespace retort
