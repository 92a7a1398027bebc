#include "analyses/comparison.h"

#include "analyses/campaign_plan.h"
#include "analyses/data_units.h"
#include "analyses/default_variables.h"
#include "analyses/shared_parts.h"
#include "support/text.h"

namespace retort {
namespace {

NameList usualColumns(const Request& request, std::vector<std::string>& warnings) {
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

std::vector<OptionSpec> comparisonOptions() {
    using enum OptionType;
    return {
        setOption(),
        {.name = "model_data",
         .type = Data,
         .help = "What the model gives, as a campaign's runs do.",
         .label = "model's data"},
        {.name = "process_data",
         .type = Data,
         .help = "What the plant gave for the same inputs.",
         .label = "plant's data"},
        {.name = "columns",
         .type = Columns,
         .help = "The variables, where there are no auxiliary ones.",
         .automatic = "all outputs in both"},
        {.name = "propose",
         .type = Choice,
         .help = "Auxiliary variables from the equations: each additive term, or each equation's gains and its losses.",
         .automatic = "none",
         .words = {"terms", "balances"}},
        {.name = "auxiliary",
         .type = ModelFormulas,
         .help = "Variables as formulas over the names of `model`.",
         .automatic = "none"}};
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

} // namespace retort
