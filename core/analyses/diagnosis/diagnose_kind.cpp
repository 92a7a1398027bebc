#include "analyses/api/catalogue.h"
#include "analyses/data/data_inputs.h"
#include "analyses/data/data_units.h"
#include "analyses/diagnosis/comparison.h"
#include "analyses/diagnosis/locate_kind.h"
#include "analyses/simulation/study_plan.h"
#include "diagnosis/model_formulas.h"
#include "support/parallel.h"
#include "support/text.h"

#include <numbers>

namespace retort {
namespace {

using DataByOption = std::map<std::string, std::shared_ptr<const Dataset>>;

/// The fraction of the progress bar that the localisation takes.
constexpr double localisationProgress = 0.75;

/// The request for another kind: the options that it shares with this one, and `own` on top of them.
Request partRequest(const Request& request, const std::string& kindName, OptionValues own, const DataByOption& data,
                    const Monitor& monitor) {
    for (const auto& [option, dataset] : data) {
        own[option] = dataset->name;
    }
    const Options options = request.options.sharedWith(findKind(kindName)->options, std::move(own));
    return {request.model,      request.setting, options, request.timeUnit, data, request.source, monitor, {}, {},
            request.conversions};
}

/// If a method cannot be applied, its result holds only the reason, and the other methods still report.
ComparisonOutcome attempted(ComparisonOutcome (*perform)(const Request&), const Request& request) {
    try {
        return perform(request);
    } catch (const InputError& error) {
        return {.result = {.failure = error.diagnostics().front()}};
    }
}

SharedColumn renamed(const SharedColumn& column, const std::string& name) {
    Column copy = *column;
    copy.name = name;
    return std::make_shared<const Column>(std::move(copy));
}

/// A model without noise would differ from any plant. If no noise is given, it is estimated from the residuals of the
/// localisation: for normal noise, sd = sqrt(pi / 2) mean |e|.
NamedValues measurementNoiseOf(const Request& request, const LocateOutcome& cause) {
    NamedValues noise = request.options.find<NamedValues>("measurement_noise").value_or(NamedValues());
    if (noise.empty() && !request.options.has("process_noise") &&
        cause.localisation.verdict != MismatchVerdict::Unexplained) {
        for (int k = 0; k < sizeOf(cause.outputs); ++k) {
            noise[cause.outputs[k]] =
                std::fmin(1, std::sqrt(std::numbers::pi / 2) * cause.localisation.meanAbsoluteResiduals[k]);
        }
    }
    return noise;
}

/// The plant's inputs and outputs under the model's names, and the model's outputs for the same rows.
DataByOption pairedTables(const Request& request, const NameList& outputs, const NamedValues& noise,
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
    const OptionValues own{{"outputs", outputs}, {"measurement_noise", noise}, {"components", 1.0}};
    const Monitor monitor = partOf(request.monitor, localisationProgress, 1);
    const Result runs = findKind("campaign")->run(partRequest(request, "campaign", own, {{"data", plant}}, monitor));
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

/// Whether a variable depends on the candidate: an auxiliary one through its formula, and a state through its equation.
bool dependsOnCandidate(const Request& request, const Comparison& comparison, int variable,
                        const Candidate& candidate) {
    const std::string& name = comparison.names[variable];
    NameList formulas{comparison.isAuxiliary() ? comparison.formulas[variable] : name};
    for (const AdditiveTerm& term : additiveTerms(request.source)) {
        if (!comparison.isAuxiliary() && term.owner == name) {
            formulas.push_back(term.formula);
        }
    }
    const ModelFormulas compiled(request.source, formulas);
    for (int i = 0; i < sizeOf(formulas); ++i) {
        if (candidate.term ? formulas[i].find(candidate.term->formula) != std::string::npos
                           : std::ranges::count(compiled.argumentsOf(i), candidate.name) > 0) {
            return true;
        }
    }
    const int state = indexOfName(request.model->states(), name);
    if (state < 0 || candidate.term || comparison.isAuxiliary()) {
        return false;
    }
    const NodeIds reached = request.model->equations().graph.reachableFrom({&request.model->states()[state].rate, 1});
    return std::ranges::count(reached, inputVariable(*request.model, candidate.name).node) > 0;
}

/// What MRLR or PCC concludes, compared with the localisation.
struct Opinion {
    std::string method;
    std::string named;
    std::optional<bool> agrees; ///< Nothing if the two cannot be compared.
    std::string sentence;
};

Opinion opinionOf(const Request& request, const std::string& method, const ComparisonOutcome& part,
                  const LocateOutcome& cause) {
    const MismatchVerdict verdict = cause.localisation.verdict;
    if (part.result.failure) {
        return {method, "", std::nullopt, method + " could not be applied: " + part.result.failure->message + "."};
    }
    if (!part.isMismatch) {
        const bool agrees = verdict == MismatchVerdict::NoMismatch;
        return {method, "", agrees,
                method + " detects no mismatch" + (agrees ? " either." : ", although the re-estimation does.")};
    }
    if (part.leader < 0) {
        return {method, "", verdict == MismatchVerdict::Unexplained ? std::nullopt : std::optional(false),
                method + " detects a mismatch but cannot localise it."};
    }
    const std::string lead = method + " points to " + part.comparison.describe(part.leader);
    const std::string ending = part.isFragile ? ". This answer is not robust." : ".";
    const std::string& named = part.comparison.names[part.leader];
    if (verdict == MismatchVerdict::Unexplained) {
        return {method, named, std::nullopt, lead + ", which may hint at what the candidates lack" + ending};
    }
    if (verdict == MismatchVerdict::NoMismatch) {
        return {method, named, false, lead + ", although the re-estimation finds no mismatch" + ending};
    }
    const auto found = std::ranges::find_if(cause.tied, [&](const Candidate& candidate) {
        return dependsOnCandidate(request, part.comparison, part.leader, candidate);
    });
    const bool agrees = found != cause.tied.end();
    return {
        method, named, agrees,
        lead +
            (agrees ? ", which depends on " + found->name : ", which does not depend on " + cause.tied.front().name) +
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
        figure.title = joined({method, figure.title}, ": ");
        result.figures.push_back(std::move(figure));
    }
    for (Table table : part.tables) {
        if (std::ranges::count(tables, table.name) > 0) {
            table.name = prefix + "_" + table.name;
            result.tables.push_back(std::move(table));
        }
    }
    for (const Message& warning : part.warnings) {
        result.warnings.emplace_back(warning.kind, joined({method, warning.text}, ": "));
    }
}

Result runDiagnosis(const Request& request) {
    const std::shared_ptr<const Dataset>& plant = request.data.at("data");
    OptionValues own;
    if (!request.options.has("repetition") && plant->find("repetition")) {
        own["repetition"] = std::string("repetition");
    }
    const LocateOutcome cause = performLocate(
        partRequest(request, "locate", own, {{"data", plant}}, partOf(request.monitor, 0, localisationProgress)));
    Result result = cause.result;
    if (result.failure) {
        return result;
    }
    const DataByOption tables =
        pairedTables(request, cause.outputs, measurementNoiseOf(request, cause), result.warnings);
    const Monitor quiet = request.monitor.withoutProgress();
    const OptionValues ofPcc{{"rank_sets", false}, {"repetition", std::string("repetition")}};
    const ComparisonOutcome mrlr = attempted(performMrlr, partRequest(request, "mrlr", {}, tables, quiet));
    const ComparisonOutcome pcc = attempted(performPcc, partRequest(request, "pcc", ofPcc, tables, quiet));
    const std::vector<Opinion> opinions{opinionOf(request, "MRLR", mrlr, cause), opinionOf(request, "PCC", pcc, cause)};
    result.summary += agreementOf(opinions);
    result.findings.insert(result.findings.begin(), {opinions[0].sentence, opinions[1].sentence});
    if (std::ranges::any_of(opinions, [](const Opinion& opinion) { return opinion.agrees == false; })) {
        result.findings.emplace(result.findings.begin() + 2,
                                "Where they disagree, the re-estimation is more likely to be right: it uses the "
                                "equations, and the others use only correlations.");
    }
    const std::string located = cause.localisation.verdict == MismatchVerdict::Located ? cause.tied.front().name : "";
    const auto agreement = [](const Opinion& opinion) {
        return opinion.agrees ? std::array{"no", "yes"}.at(static_cast<int>(*opinion.agrees)) : "";
    };
    result.tables.insert(result.tables.begin(),
                         {"methods",
                          {{"method", "", Texts{"refit", "MRLR", "PCC"}},
                           {"points_to", "", Texts{located, opinions[0].named, opinions[1].named}},
                           {"agrees", "", Texts{"", agreement(opinions[0]), agreement(opinions[1])}}}});
    adopt(result, mrlr.result, "mrlr", "MRLR", {"ranking", "auxiliary"});
    adopt(result, pcc.result, "pcc", "PCC", {"labels"});
    result.linkage->tiles = {"ranking", mrlr.result.failure ? "profiles" : "mrlr_mrlr",
                             mrlr.result.failure ? "residuals" : "mrlr_histogram_1",
                             pcc.result.failure ? "match" : "pcc_labels"};
    return result;
}

OptionSpecs optionsNamed(const OptionSpecs& from, const NameList& names) {
    OptionSpecs specs(names.size());
    std::ranges::transform(names, specs.begin(),
                           [&](const std::string& name) { return from.at(indexOfName(from, name)); });
    return specs;
}

} // namespace

AnalysisKind diagnoseKind() {
    OptionSpecs specs =
        concatenatedSpecs({optionsNamed(locateKind().options, {"set", "data", "until", "inputs", "outputs",
                                                               "candidates", "terms", "screen", "rtol"}),
                           optionsNamed(mrlrKind().options, {"propose", "auxiliary", "components"}),
                           optionsNamed(pccKind().options, {"decorrelate", "repetition", "seed"}), noiseOptions()});
    const auto option = [&specs](const char* name) -> OptionSpec& { return specs.at(indexOfName(specs, name)); };
    option("data").help = "This data set holds the plant's batches, one in each row.";
    option("data").voids.clear();
    option("until").help = "Each batch was measured at this time. For a time series, use mismatch localisation.";
    // Both are required here.
    option("until").automatic.clear();
    option("inputs").automatic.clear();
    option("repetition").help = "Rows with the same value in this column form one repetition of the batches.";
    option("decorrelate").help = "PCC first decorrelates the variables by a causal network, or by regression.";
    std::erase(option("decorrelate").words, "given");
    return {.name = "diagnose",
            .title = "Mismatch diagnosis",
            .help =
                "Applies mismatch localisation, MRLR and PCC to the end values of batches, and compares their answers.",
            .options = specs,
            .run = runDiagnosis};
}

} // namespace retort
