#include "analyses/api/catalogue.h"
#include "analyses/api/shared_parts.h"
#include "analyses/data/data_inputs.h"
#include "analyses/data/data_units.h"
#include "analyses/diagnosis/comparison.h"
#include "analyses/diagnosis/diagnosis_kinds.h"
#include "analyses/diagnosis/locate_kind.h"
#include "analyses/simulation/campaign_plan.h"
#include "support/parallel.h"
#include "support/text.h"

#include <numbers>

namespace retort {
namespace {

using DataByOption = std::map<std::string, std::shared_ptr<const Dataset>>;

/// Runs another kind with the options that it shares with the request, and `own` on top of them.
Result runPart(const Request& request, const std::string& kindName, OptionValues own, const DataByOption& data,
               const Monitor& monitor) {
    const AnalysisKind& kind = *findKind(kindName);
    for (const auto& [option, dataset] : data) {
        own[option] = dataset->name;
    }
    return kind.run({request.model,
                     request.setting,
                     request.options.sharedWith(kind.options, std::move(own)),
                     request.timeUnit,
                     data,
                     request.source,
                     monitor,
                     {},
                     {},
                     request.conversions});
}

/// A method that cannot be applied does not keep the others from speaking.
Result tryPart(const Request& request, const std::string& kindName, OptionValues own, const DataByOption& data) {
    try {
        return runPart(request, kindName, std::move(own), data, request.monitor.withoutProgress());
    } catch (const InputError& error) {
        return {.failure = error.diagnostics().front()};
    }
}

SharedColumn renamed(const SharedColumn& column, const std::string& name) {
    Column copy = *column;
    copy.name = name;
    return std::make_shared<const Column>(std::move(copy));
}

/// A model without noise would differ from any plant. Where none is given, what the refit leaves is taken for it.
NamedValues meterNoiseOf(const Request& request, const LocatedCause& cause) {
    NamedValues noise = request.options.find<NamedValues>("measurement_noise").value_or(NamedValues());
    const bool isGiven = !noise.empty() || request.options.find<NamedValues>("process_noise");
    for (int k = 0; k < cause.misses.size() && !isGiven && cause.verdict != Verdict::Unexplained; ++k) {
        noise[cause.outputs[k]] = std::fmin(1, std::sqrt(std::numbers::pi / 2) * cause.misses[k]);
    }
    return noise;
}

/// The plant's inputs and outputs under the model's names, and the model's outputs for the same rows.
DataByOption pairedTables(const Request& request, const NameList& outputs, const NamedValues& meterNoise,
                          Warnings& warnings) {
    const std::shared_ptr<const Dataset>& plant = request.data.at("data");
    Dataset process{.name = plant->name, .isExcluded = plant->isExcluded};
    for (const auto& [input, column] : inputColumnsOf(request)) {
        process.columns.push_back(renamed(column, inputColumnName(*request.model, input)));
    }
    if (const SharedColumn repetition =
            plant->find(request.options.find<std::string>("repetition").value_or("repetition"))) {
        process.columns.push_back(renamed(repetition, "repetition"));
        process.columns.insert(process.columns.end(), plant->find("sample") ? 1 : 0, plant->find("sample"));
    }
    Dataset model = process;
    model.name = "the model's runs";
    const Result runs = runPart(request, "campaign",
                                {{"outputs", outputs},
                                 {"measurement_noise", meterNoise},
                                 {"components", 1.0},
                                 {"rtol", request.options.get<double>("rtol")}},
                                {{"data", plant}}, partOf(request.monitor, 0.75, 1));
    request.monitor.throwIfCancelled();
    std::ranges::copy(runs.warnings, std::back_inserter(warnings));
    const std::vector<Column>& simulated = runs.tables.front().columns;
    for (int k = 0; k < sizeOf(outputs); ++k) {
        Column column = simulated.at(k + 1);
        Numbers byRow(plant->rowCount(), notANumber);
        for (int row = 0, run = 0; row < plant->rowCount(); ++row) {
            byRow[row] = plant->isExcluded[row] ? notANumber : (*column.numbers())[run++];
        }
        column.cells = std::move(byRow);
        model.columns.push_back(std::make_shared<const Column>(std::move(column)));
        process.columns.push_back(
            renamed(inModelUnit(request, *plant, plant->findQuantity(outputs[k]), outputs[k], "outputs"), outputs[k]));
    }
    return {{"model_data", std::make_shared<const Dataset>(std::move(model))},
            {"process_data", std::make_shared<const Dataset>(std::move(process))}};
}

/// Whether a variable holds the candidate: an auxiliary one in its formula, and a state in its equation.
bool holds(const Request& request, const Pointer& pointer, const Candidate& candidate) {
    const std::string& name = pointer.comparison.names[pointer.leader];
    NameList formulas{pointer.comparison.auxiliary.empty() ? name
                                                           : pointer.comparison.auxiliary[pointer.leader].formula};
    for (const AdditiveTerm& term :
         pointer.comparison.auxiliary.empty() ? additiveTerms(request.source) : std::vector<AdditiveTerm>()) {
        formulas.insert(formulas.end(), term.owner == name ? 1 : 0, term.formula);
    }
    const AuxiliaryFormulas compiled(request, numberedSet(formulas), "auxiliary");
    for (int i = 0; i < sizeOf(formulas); ++i) {
        if (candidate.term ? formulas[i].find(candidate.term->formula) != std::string::npos
                           : compiled.uses(i, candidate.name)) {
            return true;
        }
    }
    const int state = indexOfName(request.model->states(), name);
    if (state < 0 || candidate.term || !pointer.comparison.auxiliary.empty()) {
        return false;
    }
    const NodeIds reached = request.model->equations().graph.reachableFrom({&request.model->states()[state].rate, 1});
    return std::ranges::count(reached, inputVariable(*request.model, candidate.name).node) > 0;
}

struct Opinion {
    std::string method;
    std::string named;
    std::optional<bool> agrees; ///< With the refit; nothing where that cannot be said.
    std::string sentence;
};

Opinion opinionOf(const Request& request, const std::string& method, const Result& part, const LocatedCause& cause) {
    const auto* pointer = std::any_cast<Pointer>(&part.detail);
    if (pointer == nullptr) {
        return {method, "", std::nullopt, method + " could not be applied: " + part.failure->message + "."};
    }
    if (!pointer->isClear) {
        const bool agrees = cause.verdict == Verdict::NoMismatch;
        return {method, "", agrees,
                method + " sees no mismatch" + (agrees ? " either." : ", although the refit does.")};
    }
    if (pointer->leader < 0) {
        return {method, "", cause.verdict == Verdict::Unexplained ? std::nullopt : std::optional(false),
                method + " sees a mismatch but cannot place it."};
    }
    const std::string lead = method + " points to " + pointer->comparison.describe(pointer->leader);
    const std::string ending = pointer->isFragile ? "; its answer is fragile." : ".";
    const std::string& named = pointer->comparison.names[pointer->leader];
    if (cause.verdict == Verdict::Unexplained) {
        return {method, named, std::nullopt, lead + ", which may hint at what the candidates lack" + ending};
    }
    if (cause.verdict == Verdict::NoMismatch) {
        return {method, named, false, lead + ", although the refit finds no mismatch" + ending};
    }
    const auto held = std::ranges::find_if(
        cause.tied, [&](const Candidate& candidate) { return holds(request, *pointer, candidate); });
    const bool agrees = held != cause.tied.end();
    return {method, named, agrees,
            lead + (agrees ? ", which depends on " + held->name : ", which does not hold " + cause.tied.front().name) +
                ending};
}

std::string agreementOf(const std::vector<Opinion>& opinions) {
    NameList agreeing;
    NameList differing;
    for (const Opinion& opinion : opinions) {
        if (opinion.agrees) {
            (*opinion.agrees ? agreeing : differing).push_back(opinion.method);
        }
    }
    const auto clause = [](const NameList& methods, const std::string& verb) {
        return methods.empty() ? ""
                               : " " + listed(methods) + " " + verb + (methods.size() == 1 ? "s" : "") + " with that.";
    };
    return clause(agreeing, "agree") + clause(differing, "disagree");
}

/// Takes over a part's figures, tables and warnings, under its name.
void adopt(Result& result, const Result& part, const std::string& prefix, const std::string& method,
           const NameList& tables) {
    for (Figure figure : part.figures) {
        figure.name = prefix + "_" + figure.name;
        figure.title = figure.title.starts_with(method) ? figure.title : method + ": " + figure.title;
        result.figures.push_back(std::move(figure));
    }
    for (Table table : part.tables) {
        if (std::ranges::count(tables, table.name) > 0) {
            table.name = prefix + "_" + table.name;
            result.tables.push_back(std::move(table));
        }
    }
    for (const std::string& warning : textsOf(part.warnings)) {
        result.warnings.push_back(joined({method, warning}, ": "));
    }
}

Result runDiagnosis(const Request& request) {
    const std::shared_ptr<const Dataset>& plant = request.data.at("data");
    OptionValues own;
    if (!request.options.find<std::string>("repetition") && plant->find("repetition")) {
        own["repetition"] = std::string("repetition");
    }
    Result result = runPart(request, "locate", own, {{"data", plant}}, partOf(request.monitor, 0, 0.75));
    if (result.failure) {
        return result;
    }
    const auto cause = std::any_cast<LocatedCause>(result.detail);
    const DataByOption tables = pairedTables(request, cause.outputs, meterNoiseOf(request, cause), result.warnings);
    const Result mrlr = tryPart(request, "mrlr", {}, tables);
    const Result pcc =
        tryPart(request, "pcc", {{"rank_sets", false}, {"repetition", std::string("repetition")}}, tables);
    const std::vector<Opinion> opinions{opinionOf(request, "MRLR", mrlr, cause), opinionOf(request, "PCC", pcc, cause)};
    result.summary += agreementOf(opinions);
    result.findings.insert(result.findings.begin(), {opinions[0].sentence, opinions[1].sentence});
    if (std::ranges::any_of(opinions, [](const Opinion& opinion) { return opinion.agrees == false; })) {
        result.findings.emplace(result.findings.begin() + 2,
                                "Where they disagree, the refit is the likelier to be right: it uses the "
                                "equations, and the others only correlations.");
    }
    const std::string verdictOfRefit = cause.verdict == Verdict::Located ? cause.tied.front().name : "";
    const auto agreement = [](const Opinion& opinion) {
        return opinion.agrees ? std::array{"no", "yes"}.at(static_cast<int>(*opinion.agrees)) : "";
    };
    result.tables.insert(result.tables.begin(),
                         {"methods",
                          {{"method", "", Texts{"refit", "MRLR", "PCC"}},
                           {"points_to", "", Texts{verdictOfRefit, opinions[0].named, opinions[1].named}},
                           {"agrees", "", Texts{"", agreement(opinions[0]), agreement(opinions[1])}}}});
    adopt(result, mrlr, "mrlr", "MRLR", {"ranking", "auxiliary"});
    adopt(result, pcc, "pcc", "PCC", {"labels"});
    result.linkage->tiles = {"ranking", mrlr.failure ? "profiles" : "mrlr_mrlr",
                             mrlr.failure ? "residuals" : "mrlr_histogram_1", pcc.failure ? "match" : "pcc_labels"};
    return result;
}

void copyOptions(OptionSpecs& specs, const OptionSpecs& from, const NameList& names) {
    for (const std::string& name : names) {
        specs.push_back(from.at(indexOfName(from, name)));
    }
}

} // namespace

AnalysisKind diagnoseKind() {
    OptionSpec until = untilOption();
    until.first = measuringTimeOfUntimedRows;
    until.help =
        "When each batch was measured; the data has one row a batch. For a time series, use a search for the cause.";
    AnalysisKind kind{
        .name = "diagnose",
        .title = "Diagnosis",
        .help = "Sets the refit, MRLR and PCC side by side on the end values of batches, and says where they disagree.",
        .options = {setOption(),
                    {.name = "data",
                     .type = item::data,
                     .help = "The plant's batches, one a row.",
                     .group = OptionGroup::Data},
                    until,
                    {.name = "inputs",
                     .type = tableOf(NameSource::Inputs, item::numericColumn),
                     .help = "The column for each parameter or initial state that differs from batch to batch.",
                     .group = OptionGroup::Data,
                     .first = inputsByName}},
        .run = runDiagnosis};
    copyOptions(kind.options, locateKind().options, {"outputs", "candidates", "terms", "screen", "rtol"});
    copyOptions(kind.options, mrlrKind().options, {"propose", "auxiliary", "components"});
    copyOptions(kind.options, pccKind().options, {"decorrelate", "repetition", "seed"});
    OptionSpec& decorrelate = kind.options[indexOfName(kind.options, "decorrelate")];
    std::erase(decorrelate.words, "given");
    decorrelate.help = "How PCC decorrelates the variables.";
    std::ranges::copy(noiseOptions(), std::back_inserter(kind.options));
    return kind;
}

} // namespace retort
