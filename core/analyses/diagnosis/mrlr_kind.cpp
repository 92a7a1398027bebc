#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "analyses/diagnosis/comparison.h"
#include "analyses/multivariate/latent_figures.h"
#include "data/statistics.h"
#include "diagnosis/mrlr.h"
#include "multivariate/principal_axes.h"
#include "support/text.h"

namespace retort {
namespace {

/// The complete rows of the table whose role is "model" or "process", under the name of that role.
ProjectedBlock blockOf(const Request& request, const std::string& role, const std::vector<SharedColumn>& columns,
                       Warnings& warnings) {
    const Dataset& data = *request.data.at(role + "_data");
    SampleBlock block{std::make_shared<const Dataset>(Dataset{.name = role, .isExcluded = data.isExcluded}), columns,
                      blockOfColumns(request.data.at(role + "_data"), {}).rows};
    if (const long dropped = columns.empty() ? 0 : block.dropIncompleteRows(0); dropped > 0) {
        warnings.emplace_back("incomplete-rows", "rows of " + inQuotes(data.name) +
                                                     " with a missing value are left out: " + counted(dropped, "row"));
    }
    if (sizeOf(block.rows) < (role == "model" ? 3 : 1) || sizeOf(columns) < 2 || sizeOf(columns) > mostAxes) {
        throw request.options.error(role + "_data", "too-little-data",
                                    "MRLR needs from 2 to " + counted(mostAxes, "variable") +
                                        " and some complete rows, but " + inQuotes(data.name) + " gives " +
                                        counted(sizeOf(columns), "variable") + " and " +
                                        counted(sizeOf(block.rows), "row"));
    }
    return {block};
}

Figure comparedHistogram(const Request& request, const Column& model, const Column& process, int number) {
    const std::array values{request.data.at("model_data")->includedValues(model),
                            request.data.at("process_data")->includedValues(process)};
    Numbers both = values[0];
    both.insert(both.end(), values[1].begin(), values[1].end());
    const Histogram bins = histogramOf(both);
    Panel panel{{"% of rows"}};
    for (int side = 0; side < 2; ++side) {
        SeriesBuilder bars;
        for (int bin = 0; bin < sizeOf(bins.counts); ++bin) {
            bars.add(bins.start + (bin + 0.27 + 0.46 * side) * bins.width, 0);
        }
        for (const double value : values.at(side)) {
            if (!std::isnan(value)) {
                bars.y[std::clamp(static_cast<int>((value - bins.start) / bins.width + 1e-9), 0, sizeOf(bars.y) - 1)] +=
                    100.0 / sizeOf(values.at(side));
            }
        }
        bars.moveInto(panel, {.label = side == 0 ? "model" : "process",
                              .style = side == 0 ? Style::Bars : Style::GradeBars,
                              .colour = side,
                              .barWidth = 0.46 * bins.width});
    }
    return {"histogram_" + std::to_string(number), "Histogram of " + model.name, axisOf(model), {panel}};
}

/// Compares the distributions of the tables' own columns, starting with the one whose median has moved most.
void addHistograms(Result& result, const Request& request) {
    const Comparison outputs = comparisonOfColumns(request);
    Vector shifts(sizeOf(outputs.names));
    for (int j = 0; j < shifts.size(); ++j) {
        const Statistics model = statisticsOf(request.data.at("model_data")->includedValues(*outputs.model[j]));
        shifts[j] = std::abs(statisticsOf(request.data.at("process_data")->includedValues(*outputs.process[j])).median -
                             model.median) /
                    model.sd;
    }
    const std::vector<int> order = descendingOrder(shifts);
    for (int i = 0; i < std::min(sizeOf(order), mostPanels); ++i) {
        result.figures.push_back(
            comparedHistogram(request, *outputs.model[order[i]], *outputs.process[order[i]], i + 1));
    }
}

/// Says which variable leads with one component more or fewer. If the user chose the number, that is no warning.
void addFragility(ComparisonOutcome& outcome, const Pca& pca, const std::vector<MrlrAlternative>& alternatives,
                  bool isCountGiven) {
    for (const auto& [components, leader] : alternatives) {
        const int crossed = std::min(pca.model.components(), components);
        const std::string remark =
            "eigenvalue " + std::to_string(crossed + 1) + " is " + briefNumber(pca.eigenvalues[crossed], 3) +
            ", near 1, so the ranking is fragile; with " + counted(components, "component") + ", " +
            inQuotes(outcome.comparison.names[leader]) + (leader == outcome.leader ? " still leads" : " leads instead");
        outcome.isFragile = outcome.isFragile || leader != outcome.leader;
        if (isCountGiven) {
            outcome.result.findings.push_back(capitalised(remark) + ".");
        } else {
            outcome.result.warnings.emplace_back("eigenvalue-near-one", remark);
        }
    }
}

/// Adds the fractions of the process's rows that exceed the limits, as values and to the conclusion.
void addSharesOutside(Result& result, const LatentStudy& study) {
    const Projection& process = study.monitored->projection;
    const double byT2 = (process.t2.array() > study.t2Limit).cast<double>().mean();
    const double bySpe = (process.spe.array() > study.speLimit).cast<double>().mean();
    result.values.insert(result.values.end(), {{"t2_outside", byT2}, {"spe_outside", bySpe}});
    result.summary += " Of the plant's rows, " + percent(byT2, 2) + " are above the model's " +
                      percent(study.confidence) + " limit of T² and " + percent(bySpe, 2) + " above that of SPE.";
}

void addRatioRanking(ComparisonOutcome& outcome, const Vector& ratios) {
    Result& result = outcome.result;
    const Comparison& comparison = outcome.comparison;
    const std::vector<int> order = descendingOrder(ratios);
    const Column names = columnOf<Texts>("variable", "", order, [&](int j) { return comparison.names[j]; });
    const Column described = columnOf<Texts>("", "", order, [&](int j) { return comparison.describe(j); });
    result.tables.push_back({"ranking", {names, {"mrlr", "", toValues(ratios(order))}}});
    result.figures.push_back(rankingFigure("mrlr", "Ranking of the variables", {"mean residual-to-limit ratio"},
                                           std::get<Texts>(described.cells), toValues(ratios(order)),
                                           outcome.isMismatch ? 1 : 0));
    result.figures.back().panels.front().series.push_back(
        {.label = "limit", .style = Style::Event, .x = share({1}), .y = share({notANumber})});
    result.summary = "The test finds no mismatch: the plant's T² and SPE are not significantly above the model's.";
    if (outcome.isMismatch) {
        result.summary = "The mean residual-to-limit ratio (MRLR) points to " + comparison.describe(order[0]) +
                         ", with " + briefNumber(ratios[order[0]], 3) + ". Next is " + comparison.names[order[1]] +
                         ", with " + briefNumber(ratios[order[1]], 3) + ".";
    }
    if (ratios.hasNaN()) {
        result.warnings.emplace_back("no-residual", "a variable that the components explain in full has no MRLR");
    }
}

void requireVariation(const Matrix& model, const NameList& names, const Options& options) {
    for (int j = 0; j < model.cols(); ++j) {
        if (!(model.col(j).maxCoeff() - model.col(j).minCoeff() > 1e-13 * model.col(j).cwiseAbs().maxCoeff())) {
            throw options.error("model_data", "constant-variable",
                                inQuotes(names[j]) + " is constant in the model's data, so it cannot be scaled");
        }
    }
}

} // namespace

ComparisonOutcome performMrlr(const Request& request) {
    ComparisonOutcome outcome{comparisonOf(request)};
    const Comparison& comparison = outcome.comparison;
    Result& result = outcome.result;
    result.warnings = comparison.warnings;
    LatentStudy study;
    study.confidence = 0.95;
    study.training = blockOf(request, "model", comparison.model, result.warnings);
    study.monitored = blockOf(request, "process", comparison.process, result.warnings);
    study.variables = std::make_shared<const Texts>(comparison.names);
    const Matrix model = study.training.matrix();
    const Matrix process = study.monitored->matrix();
    requireVariation(model, comparison.names, request.options);
    const std::optional<double> given = request.options.find<double>("components");
    const Pca pca =
        fitPca(model, {.components = given ? std::optional(static_cast<int>(*given)) : std::nullopt}, request.monitor);
    const Vector ratios = meanResidualToLimitRatios(pca.model, model, process);
    const int count = pca.model.components();
    if (ratios.array().isNaN().all()) {
        throw request.options.error("components", "no-residual",
                                    "with " + counted(count, "component") +
                                        " the model's data leaves no residual; use fewer");
    }
    study.model = pca.model;
    study.shares = pca.shares();
    study.yComponent = std::min(1, count - 1);
    study.projectAll(request.monitor);
    outcome.leader = descendingOrder(ratios).front();
    outcome.isMismatch = exceedsHeldOutRows(study, request.data.at("model_data")->find("repetition"),
                                            request.data.at("process_data")->find("repetition"), request.monitor);

    const Vector r2 = cumulativeSums(study.shares);
    result.values = {{"mismatch", outcome.isMismatch}, {"components", static_cast<double>(count)}};
    result.findings = {counted(count, "component") + (count == 1 ? " explains " : " explain ") +
                       percent(r2[count - 1]) +
                       " of the model's variance. MRLR names the variable whose relation to the others changed most, "
                       "which need not be where the fault lies."};
    addFragility(outcome, pca, nearAlternatives(pca, model, process), given.has_value());
    addRatioRanking(outcome, ratios);
    addSharesOutside(result, study);
    result.figures.insert(result.figures.end(),
                          {scoreFigure(study, {}),
                           scatterOfVariables("loadings", "Loadings", "loading ", study, pca.model.loadings),
                           screeFigure(pca.eigenvalues, count, 1, {{"R²", r2}})});
    result.tables.insert(result.tables.end(), {pcaComponentTable("eigenvalues", pca, r2.size()), loadingTable(study)});
    addHistograms(result, request);
    addAuxiliary(result, request, comparison);
    result.linkage = Linkage{.tiles = {"mrlr", "scores", "histogram_1", "loadings"}};
    return outcome;
}

AnalysisKind mrlrKind() {
    const OptionSpec components =
        optionalSpec("components", "MRLR components", item::wholeNumber, "those with an eigenvalue above 1",
                     "The PCA of the model's data keeps this many components.", OptionGroup::Method, {1, mostAxes});
    return {.name = "mrlr",
            .title = "MRLR",
            .help = "Ranks variables by their mean residual-to-limit ratio, under a PCA of the model's data.",
            .options = concatenatedSpecs({comparisonOptions(), {components}}),
            .run = [](const Request& request) { return performMrlr(request).result; },
            .check = [](const Request& request) { comparisonOf(request); },
            .model = ModelUse::Optional};
}

} // namespace retort
