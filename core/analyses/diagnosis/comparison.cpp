#include "analyses/diagnosis/comparison.h"

#include "analyses/api/shared_parts.h"
#include "analyses/data/data_inputs.h"
#include "analyses/data/data_units.h"
#include "analyses/data/default_variables.h"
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

std::optional<OptionValue> earliestData(const AnalysisOrigin& origin) {
    return origin.dataNames.empty() ? std::nullopt : std::optional<OptionValue>(origin.dataNames.front());
}

} // namespace

OptionSpecs comparisonOptions() {
    return {setOption(),
            {.name = "model_data",
             .label = "Model data",
             .type = item::data,
             .help = "This data set holds the model's outputs, such as the runs of a parameter study.",
             .group = OptionGroup::Data,
             .role = OptionRole::LendsValues,
             .first = earliestData},
            requiredSpec("process_data", "Process data", item::data,
                         "This data set holds the plant's measurements for the same inputs.", OptionGroup::Data),
            {.name = "columns",
             .label = "Variables",
             .type = listOf(item::numericColumn),
             .help = "These columns are compared if there are no auxiliary variables.",
             .automatic = "all outputs that both tables have",
             .group = OptionGroup::Data,
             .usual = [](const OptionContext&) { return NameList(); }},
            {.name = "propose",
             .label = "Propose variables",
             .type = item::choice,
             .help = "Auxiliary variables are made from each additive term, or from each equation's sources and sinks.",
             .automatic = "none",
             .words = {"terms", "balances"},
             .voids = {"auxiliary", "parents", "add_links", "remove_links"}},
            {.name = "auxiliary",
             .label = "Auxiliary variables",
             .type = tableOf(NameSource::Any, item::formula),
             .help = "These formulas over the model's names are evaluated on both tables, and then compared.",
             .automatic = "none",
             .offers = numberedKey("auxiliary", "x"),
             .firstEntry = firstOutputName}};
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
            throw request.options.error("columns", "unknown-column",
                                        inQuotes(process.name) + " has no column of numbers " + inQuotes(name) +
                                            suggestion(name, process.quantityNames()));
        }
        comparison.process.back() =
            inUnitOf(request, process, comparison.process.back(), quantityOf(*comparison.model.back()), "process_data");
    }
    return comparison;
}

Comparison comparisonOfSet(const Request& request, const AuxiliarySet& set, const std::string& option) {
    const auto columnsOf = [&](const char* data) {
        return auxiliaryColumns(request, set, option, *request.data.at(data));
    };
    return {{columnsOf("model_data"), columnsOf("process_data")}, set};
}

Comparison comparisonOf(const Request& request) {
    const Options& options = request.options;
    if (options.get<std::string>("model_data") == options.get<std::string>("process_data")) {
        throw options.error("model_data", "conflicting-options",
                            "the model data and the process data are the same table; use a parameter study on the "
                            "plant's inputs as the model data, or add a diagnosis, which runs one itself");
    }
    if (const std::optional<NamedTexts> formulas = options.find<NamedTexts>("auxiliary")) {
        return comparisonOfSet(request, auxiliarySetOf(*formulas), "auxiliary");
    }
    if (const std::optional<std::string> proposal = options.find<std::string>("propose")) {
        if (!request.model) {
            throw options.error("propose", "missing-option", "'propose' needs a 'model', whose terms it takes");
        }
        return comparisonOfSet(request, proposedSets(request).at(*proposal), "propose");
    }
    return comparisonOfColumns(request);
}

void addAuxiliary(Result& result, const Request& request, const Comparison& comparison) {
    if (!comparison.isAuxiliary()) {
        return;
    }
    result.tables.push_back({"auxiliary", {{"variable", "", comparison.names}, {"formula", "", comparison.formulas}}});
    if (!request.options.has("auxiliary")) {
        result.actions.push_back({"Edit the proposed variables", {{"auxiliary", comparison.asOption()}}});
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
