#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "analyses/diagnosis/diagnosis_kinds.h"
#include "analyses/diagnosis/pcc_figures.h"
#include "analyses/diagnosis/pcc_network.h"
#include "analyses/diagnosis/pcc_samples.h"
#include "diagnosis/mrlr.h"
#include "diagnosis/pcc_significance.h"
#include "dynamics/studies/design.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int fewestPccVariables = 3;
constexpr int mostVariables = 20;
constexpr int mostSets = 20;
// Both in percent of the repetitions.
constexpr double weakRed = 25;
constexpr double closeRed = 10;

bool fits(const Comparison& comparison) {
    return sizeOf(comparison.names) >= fewestPccVariables && sizeOf(comparison.names) <= mostVariables;
}

Comparison checkedComparison(const Request& request) {
    Comparison comparison = comparisonOf(request);
    if (!fits(comparison)) {
        throw request.options.error("columns", "PCC needs from " + std::to_string(fewestPccVariables) + " to " +
                                                   counted(mostVariables, "variable") + ", not " +
                                                   std::to_string(comparison.names.size()));
    }
    return comparison;
}

Normalisation normalisationOf(const Options& options) {
    return options.get<std::string>("normalisation") == "fisher" ? Normalisation::Fisher : Normalisation::Linear;
}

PairedSamples decorrelated(const PairedSamples& samples, const Links& links, const NameList& names,
                           const Options& options) {
    for (int v = 0; v < sizeOf(names); ++v) {
        if (covarianceOf(samples.model.front().col(v)).value() == 0) {
            throw options.error("columns",
                                inQuotes(names[v]) + " is constant in the model's data, so it has no correlations");
        }
    }
    const Decorrelation decorrelation(samples.model, links);
    // Where variables are exactly dependent no regressor stands out, so that is looked for apart.
    Links all;
    for (const Coefficient& pair :
         coefficientsOfOrder(options.get<std::string>("decorrelate") == "regression" ? sizeOf(names) : 0, 0)) {
        all.insert(all.end(), {{pair.first, pair.second}, {pair.second, pair.first}});
    }
    NameList emptied;
    for (const int v :
         all.empty() ? decorrelation.emptied() : std::vector(Decorrelation(samples.model, all).emptied())) {
        emptied.push_back(inQuotes(names[v]));
    }
    if (!emptied.empty()) {
        throw options.error("decorrelate",
                            "only rounding error is left of " + listed(emptied) +
                                ", which the other variables give exactly; drop one of them, or decorrelate otherwise");
    }
    return {decorrelation.applied(samples.model), decorrelation.applied(samples.process)};
}

Table labelTable(const NameList& names, const PccLabels& labels, const PccLabels& baseline) {
    const std::vector<int> order = labels.ranking();
    Table table{"labels", {columnOf<Texts>("variable", "", order, [&names](int v) { return names[v]; })}};
    for (const auto& [prefix, some] : {std::pair("", &labels), std::pair("baseline_", &baseline)}) {
        table.columns.push_back({prefix + std::string("red"), "", toValues(some->red(order))});
        table.columns.push_back({prefix + std::string("orange"), "", toValues(some->orange(order))});
        table.columns.push_back({prefix + std::string("yellow"), "", toValues(some->yellow(order))});
    }
    return table;
}

void addCoefficients(Result& result, const NameList& names, const PairedSamples& before, const PairedSamples& after,
                     const Options& options) {
    const NameList headings{"order",   "model_before", "process_before", "model",
                            "process", "linear",       "fisher",         "flagged"};
    std::vector<Numbers> columns(headings.size());
    Texts texts;
    const int drawn = std::min(static_cast<int>(options.get<double>("order")), sizeOf(names) - 2);
    for (int order = 0; order <= std::min(2, sizeOf(names) - 2); ++order) {
        const CoefficientTest raw = testCoefficients(before.model, before.process, order, Normalisation::Linear);
        const CoefficientTest linear = testCoefficients(after.model, after.process, order, Normalisation::Linear);
        const CoefficientTest fisher = testCoefficients(after.model, after.process, order, Normalisation::Fisher);
        const CoefficientTest& used = normalisationOf(options) == Normalisation::Fisher ? fisher : linear;
        const std::vector<Matrix> values{Matrix::Constant(1, raw.model.cols(), order),
                                         raw.model,
                                         raw.process,
                                         used.model,
                                         used.process,
                                         linear.normalisedProcess,
                                         fisher.normalisedProcess,
                                         100 * used.flags()};
        for (int j = 0; j < sizeOf(values); ++j) {
            const Vector means = values[j].colwise().mean();
            std::ranges::copy(toValues(means.array().isFinite().select(means, notANumber)),
                              std::back_inserter(columns[j]));
        }
        std::ranges::transform(used.coefficients, std::back_inserter(texts),
                               [&names](const Coefficient& one) { return coefficientName(one, names); });
        if (order == drawn) {
            result.figures.insert(result.figures.end(),
                                  {normalisedFigure(names, used), decorrelationFigure(names, raw, used)});
        }
    }
    Table& table = result.tables.emplace_back(Table{"coefficients", {{"coefficient", "", texts}}});
    for (int j = 0; j < sizeOf(headings); ++j) {
        table.columns.push_back({headings[j], "", columns[j]});
    }
}

/// Repeats the labelling, with the same links, on random halves of the samples. Returns whether the leader is fragile.
bool addRobustness(Result& result, const Request& request, const PccSampling& sampling, const Pointer& pointer,
                   const Links& links) {
    const NameList& names = pointer.comparison.names;
    const PairedSamples samples = sampling.chosen(pointer.comparison);
    const auto count = static_cast<int>(request.options.get<double>("subsets"));
    const auto size = static_cast<int>(request.options.find<double>("subset_size").value_or(samples.sampleCount() / 2));
    Matrix red(sizeOf(names), count);
    Texts leaders;
    try {
        for (int subset = 0; subset < count; ++subset) {
            request.monitor.throwIfCancelled();
            std::vector<int> rows = shuffled(
                samples.sampleCount(), static_cast<std::uint64_t>(request.options.get<double>("seed")) * 1009 + subset);
            rows.resize(std::min(size, sizeOf(rows)));
            const PairedSamples part =
                decorrelated(sampling.finished(samples.subset(rows)), links, names, request.options);
            const PccLabels labels = labelsOf(
                testCoefficients(part.model, part.process, 1, normalisationOf(request.options)).flags(), sizeOf(names));
            red.col(subset) = labels.red;
            leaders.push_back(labels.leader() < 0 ? "" : names[labels.leader()]);
        }
    } catch (const InputError& error) {
        result.findings.push_back("The robustness was not tried: " + error.diagnostics().front().message + ".");
        return false;
    }
    if (count == 0) {
        return false;
    }
    Table& table =
        result.tables.emplace_back(Table{"robustness", {{"subset", "", *counting(count)}, {"leader", "", leaders}}});
    for (int v = 0; v < sizeOf(names); ++v) {
        table.columns.push_back({"red_" + names[v], "", toValues(red.row(v))});
    }
    const Column numbers = columnOf<Texts>("", "", *counting(count), exactNumber);
    result.figures.push_back(
        heatMap("robustness", "Red in random subsets", axisOfNames("", std::make_shared<const Texts>(names)),
                axisOfNames("subset", std::make_shared<const Texts>(std::get<Texts>(numbers.cells))),
                toValues(red.array().round().transpose().reshaped()), "% red"));
    if (pointer.leader < 0 || !pointer.isClear) {
        return false;
    }
    const long agreeing = std::ranges::count(leaders, names[pointer.leader]);
    result.findings.push_back(names[pointer.leader] + " leads in " + std::to_string(agreeing) + " of " +
                              counted(count, "random subset") + " of " +
                              counted(std::min(size, samples.sampleCount()), "sample") + ".");
    return 2 * agreeing <= count;
}

std::map<std::string, AuxiliarySet> setsToRank(const Request& request, const Comparison& used) {
    std::map<std::string, AuxiliarySet> sets =
        proposedSets(request, *request.data.at("model_data"), *request.data.at("process_data"));
    const NamedLists given = request.options.find<NamedLists>("sets").value_or(NamedLists());
    if (sizeOf(given) > mostSets) {
        throw request.options.error("sets", "there is a limit of " + counted(mostSets, "set"));
    }
    for (const auto& [name, formulas] : given) {
        sets[name] = numberedSet(formulas);
    }
    if (!used.auxiliary.empty() && std::ranges::none_of(sets, [&used](const auto& entry) {
            return formulasOf(entry.second) == formulasOf(used.auxiliary);
        })) {
        sets["in use"] = used.auxiliary;
    }
    return sets;
}

/// Ranks sets of auxiliary variables by the correlation that their own causal networks leave in the model's data.
void addSets(Result& result, const Request& request, const PccSampling& sampling, const Comparison& used) {
    std::multimap<double, std::pair<std::string, AuxiliarySet>> ranked;
    for (const auto& [name, set] : setsToRank(request, used)) {
        if (const Comparison comparison = comparisonOfSet(request, set, "sets"); fits(comparison)) {
            const Repetitions model = sampling.finished(sampling.chosen(comparison)).model;
            const Decorrelation decorrelation(model, networkLinks(model, request.monitor));
            ranked.emplace(decorrelation.emptied().empty() ? correlationLeft(decorrelation.applied(model)) : 1,
                           std::pair(name, set));
        }
    }
    if (ranked.empty()) {
        return;
    }
    const auto formulasIn = [](const auto& entry) {
        return joined(std::get<Texts>(columnOf<Texts>("", "", entry.second.second, &AuxiliaryVariable::formula).cells),
                      "; ");
    };
    const Table table{"sets",
                      {columnOf<Texts>("set", "", ranked, [](const auto& entry) { return entry.second.first; }),
                       columnOf("correlation_left", "", ranked, [](const auto& entry) { return entry.first; }),
                       columnOf<Texts>("formulas", "", ranked, formulasIn)}};
    result.tables.push_back(table);
    result.figures.push_back(rankingFigure("sets", "Sets of variables", {"correlation left"},
                                           std::get<Texts>(table.columns[0].cells), *table.columns[1].numbers(), 1));
    const auto& [name, best] = ranked.begin()->second;
    result.findings.push_back("Of the sets of auxiliary variables, " + inQuotes(name) +
                              " keeps the least correlation after decorrelation.");
    if (formulasOf(best) != formulasOf(used.auxiliary)) {
        result.actions.push_back({"Use the set " + inQuotes(name),
                                  {{"auxiliary", formulasOf(best)},
                                   {"add_links", NameList()},
                                   {"remove_links", NameList()},
                                   {"parents", NamedLists()}}});
    }
}

/// From the real tables, and never from resampled ones.
double pValueOfMismatch(const Request& request, const PccSampling& sampling, const Comparison& comparison,
                        const Links& links) {
    const PairedSamples real = sampling.completed(sampling.chosen(comparison));
    const PairedSamples tested = decorrelated(real, links, comparison.names, request.options);
    const auto seed = static_cast<std::uint64_t>(request.options.get<double>("seed"));
    return !sampling.resamples() && areExchangeable(real)
               ? pValueAcrossRepetitions(tested, seed)
               : pValueAcrossSamples(tested.model.front(), tested.process.front(), seed);
}

std::string pccSummary(const Pointer& pointer, const PccLabels& labels, const PccLabels& baseline, double pValue) {
    const std::string test = "the permutation test gives p = " + briefNumber(pValue, 3);
    if (!pointer.isClear) {
        return "PCC sees no mismatch: " + test + ", so noise can account for the labels.";
    }
    const std::string shares = test + ", and " + percent(labels.flaggedShare, 2) +
                               " of the coefficients are flagged, against " + percent(baseline.flaggedShare, 2) +
                               " for the model against itself";
    const int v = pointer.leader;
    if (v < 0) {
        return "PCC sees a mismatch but cannot place it, as several variables share the first place: " + shares + ".";
    }
    const int next = labels.ranking()[1];
    const std::string rival =
        labels.red[next] > labels.red[v] - closeRed ? ", with " + pointer.comparison.names[next] + " close behind" : "";
    return (labels.red[v] < weakRed ? "PCC points weakly to " : "PCC points to ") + pointer.comparison.describe(v) +
           ", red in " + percent(labels.red[v] / 100, 2) + " and orange in " + percent(labels.orange[v] / 100, 2) +
           " of the repetitions" + rival + "; " + shares + ".";
}

Result runPcc(const Request& request) {
    Result result;
    Pointer pointer{checkedComparison(request)};
    const NameList& names = pointer.comparison.names;
    result.warnings = pointer.comparison.warnings;
    const PccSampling sampling(request, pointer.comparison, result.warnings);
    const PairedSamples before = sampling.finished(sampling.chosen(pointer.comparison));
    const Links links = linksOf(request, names, before.model);
    const PairedSamples after = decorrelated(before, links, names, request.options);
    const CoefficientTest test = testCoefficients(after.model, after.process, 1, normalisationOf(request.options));
    const PccLabels labels = labelsOf(test.flags(), sizeOf(names));
    const PccLabels baseline = labelsOf(test.baselineFlags(), sizeOf(names));
    if (test.limits.hasNaN()) {
        result.warnings.push_back(counted(test.limits.array().isNaN().count(), "coefficient is", "coefficients are") +
                                  " undefined or without noise in the model, as some variables give others exactly; "
                                  "none of these is flagged");
    }
    pointer.leader = labels.leader();
    const double pValue = pValueOfMismatch(request, sampling, pointer.comparison, links);
    pointer.isClear = pValue <= mismatchLevel;
    result.summary = pccSummary(pointer, labels, baseline, pValue);
    result.values = {{"mismatch", pointer.isClear},
                     {"p_value", pValue},
                     {"samples", static_cast<double>(before.sampleCount())},
                     {"repetitions", static_cast<double>(before.process.size())},
                     {"resampled", sampling.resamples()},
                     {"flagged", labels.flaggedShare},
                     {"baseline_flagged", baseline.flaggedShare},
                     {"correlation_left", correlationLeft(after.model)}};
    result.findings = {
        "From " + counted(before.sampleCount(), "sample") + " in " + counted(sizeOf(before.process), "repetition") +
        (links.empty()
             ? ". Nothing is decorrelated, since no way to is chosen. Click a variable of the network to add a link."
             : ". Click a link of the network to reverse or remove it, or a variable to add one.")};
    const Labels variables = std::make_shared<const Texts>(names);
    result.tables = {labelTable(names, labels, baseline)};
    result.figures = {labelFigure(variables, labels, baseline), diagnosisFigure(variables, labels)};
    addCoefficients(result, names, before, after, request.options);
    addNetwork(result, request.options, names, links);
    pointer.isFragile = addRobustness(result, request, sampling, pointer, links) || labels.red.maxCoeff() < weakRed;

    addAuxiliary(result, request, pointer.comparison);
    if (request.model && request.options.get<bool>("rank_sets")) {
        addSets(result, request, sampling, pointer.comparison);
    }
    result.linkage =
        Linkage{.tiles = {"labels", "diagnosis_matrix", "network", links.empty() ? "normalised" : "coefficients"}};
    result.detail = pointer;
    return result;
}

} // namespace

AnalysisKind pccKind() {
    AnalysisKind kind{.name = "pcc",
                      .title = "PCC",
                      .help = "Labels variables by how the plant's partial correlations differ from the model's.",
                      .options = comparisonOptions(),
                      .run = runPcc,
                      .check = [](const Request& request) { checkedComparison(request); },
                      .model = ModelUse::Optional};
    std::ranges::copy(networkOptions(), std::back_inserter(kind.options));
    std::ranges::copy(samplingOptions(), std::back_inserter(kind.options));
    kind.options.insert(kind.options.end(),
                        {{.name = "normalisation",
                          .type = item::choice,
                          .help = "Of a coefficient's distance from the model's mean.",
                          .fallback = std::string("linear"),
                          .words = {"linear", "fisher"}},
                         {.name = "order",
                          .label = "draw order",
                          .type = item::wholeNumber,
                          .help = "Of the coefficients that are drawn; the labels always use order 1.",
                          .fallback = 1.0,
                          .limits = {0, 2}},
                         {.name = "subsets",
                          .type = item::wholeNumber,
                          .help = "How many random subsets of the samples test the robustness.",
                          .fallback = 10.0,
                          .limits = {0, 100},
                          .group = OptionGroup::Advanced},
                         {.name = "subset_size",
                          .label = "subset size",
                          .type = item::wholeNumber,
                          .help = "The samples in each.",
                          .automatic = "half",
                          .limits = {1, 1e9},
                          .group = OptionGroup::Advanced},
                         {.name = "rank_sets",
                          .label = "rank sets",
                          .type = item::flag,
                          .help = "With a model, rank the proposed sets of auxiliary variables and those in `sets`.",
                          .fallback = true,
                          .group = OptionGroup::Advanced},
                         {.name = "sets",
                          .type = tableOf(NameSource::Any, listOf(item::name)),
                          .help = "Further sets to rank, each a list of formulas.",
                          .automatic = "none",
                          .group = OptionGroup::Advanced,
                          .offers = numberedKey("sets", "set"),
                          .firstEntry = firstOutputName}});
    return kind;
}

} // namespace retort
