#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "analyses/diagnosis/comparison.h"
#include "analyses/diagnosis/diagnosis_kinds.h"
#include "analyses/multivariate/latent_figures.h"
#include "data/statistics.h"
#include "diagnosis/mrlr.h"
#include "diagnosis/pcc_significance.h"
#include "multivariate/principal_axes.h"
#include "support/text.h"

#include <numeric>

namespace retort {
namespace {

/// An eigenvalue within this factor of 1 could as well fall on the other side.
constexpr double nearOne = 1.25;

/// The complete rows of one of the two tables, under the name of its role.
ProjectedBlock blockOf(const Request& request, const std::string& role, const std::vector<SharedColumn>& columns,
                       Warnings& warnings) {
    const Dataset& data = *request.data.at(role + "_data");
    ProjectedBlock block{
        {std::make_shared<const Dataset>(Dataset{.name = role, .isExcluded = data.isExcluded}), columns}};
    long gappy = 0;
    for (int row = 0; row < data.rowCount(); ++row) {
        const bool hasGap =
            std::ranges::any_of(columns, [row](const SharedColumn& column) { return column->isMissing(row); });
        gappy += hasGap && !data.isExcluded[row] ? 1 : 0;
        if (!hasGap && !data.isExcluded[row]) {
            block.rows.push_back(row);
        }
    }
    if (gappy > 0) {
        warnings.push_back("left out of " + inQuotes(data.name) + ", with a missing value: " + counted(gappy, "row"));
    }
    if (sizeOf(block.rows) < (role == "model" ? 3 : 1) || sizeOf(columns) < 2 || sizeOf(columns) > mostAxes) {
        throw request.options.error(role + "_data", "MRLR needs from 2 to " + counted(mostAxes, "variable") +
                                                        " and some complete rows, but " + inQuotes(data.name) +
                                                        " gives " + counted(sizeOf(columns), "variable") + " and " +
                                                        counted(sizeOf(block.rows), "row"));
    }
    return block;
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

/// Those of the tables' own outputs, the one that is shifted most first.
void addHistograms(Result& result, const Request& request) {
    const Comparison outputs = comparisonOfColumns(request);
    Vector shifts(sizeOf(outputs.names));
    for (int j = 0; j < shifts.size(); ++j) {
        const Statistics model = statisticsOf(request.data.at("model_data")->includedValues(*outputs.model[j]));
        shifts[j] = std::abs(statisticsOf(request.data.at("process_data")->includedValues(*outputs.process[j])).median -
                             model.median) /
                    model.sd;
    }
    const std::vector<int> order = ranked(shifts);
    for (int i = 0; i < std::min(sizeOf(order), mostPanels); ++i) {
        result.figures.push_back(
            comparedHistogram(request, *outputs.model[order[i]], *outputs.process[order[i]], i + 1));
    }
}

/// Returns whether another variable would lead.
bool warnOfFragility(const Pca& pca, const Matrix& model, const Matrix& process, const Pointer& pointer,
                     Warnings& warnings) {
    const int count = pca.model.components();
    bool flips = false;
    for (const int other : {count - 1, count + 1}) {
        const int crossed = std::min(count, other);
        if (other < 1 || other >= pca.eigenvalues.size() ||
            std::abs(std::log(pca.eigenvalues[crossed])) > std::log(nearOne)) {
            continue;
        }
        const int leader =
            ranked(meanResidualToLimitRatios(fitPca(model, {.components = other}).model, model, process)).front();
        flips = flips || leader != pointer.leader;
        warnings.push_back("eigenvalue " + std::to_string(crossed + 1) + " is " +
                           briefNumber(pca.eigenvalues[crossed], 3) + ", near 1, so the ranking is fragile; with " +
                           counted(other, "component") + ", " + inQuotes(pointer.comparison.names[leader]) +
                           (leader == pointer.leader ? " still leads" : " leads instead"));
    }
    return flips;
}

/// The block's first and last repetition, or all of it if its data has only one.
Repetitions outerRepetitions(const Dataset& data, const SampleBlock& block) {
    const SharedColumn repetition = data.find("repetition");
    if (!repetition || repetition->text(block.rows.front()) == repetition->text(block.rows.back())) {
        return {block.matrix()};
    }
    Repetitions outer;
    for (const int end : {block.rows.front(), block.rows.back()}) {
        SampleBlock part = block;
        std::erase_if(part.rows,
                      [&, label = repetition->text(end)](int row) { return repetition->text(row) != label; });
        outer.push_back(part.matrix());
    }
    return outer;
}

/// Where each side repeats inputs of its own, the repetitions add nothing to what is known of the inputs' spread, and
/// only the first counts.
bool isMismatch(const Request& request, const LatentStudy& study) {
    const Repetitions model = outerRepetitions(*request.data.at("model_data"), study.training);
    const Repetitions process = outerRepetitions(*request.data.at("process_data"), *study.monitored);
    const auto hasOwnInputs = [](const Repetitions& side, const Repetitions& other) {
        return side.size() > 1 && !areExchangeable({side, other});
    };
    if (model.front().rows() > study.model.components() + 2 &&
        (hasOwnInputs(model, process) || hasOwnInputs(process, model))) {
        const LatentModel plane = fitPca(model.front(), {.components = study.model.components()}).model;
        return liesOffTheModel(plane, model.front(), project(plane, process.front()), request.monitor);
    }
    return liesOffTheModel(study.model, study.training.matrix(), study.monitored->projection, request.monitor);
}

/// Returns them in words too.
std::string addSharesOutside(Result& result, const LatentStudy& study) {
    const Projection& process = study.monitored->projection;
    const double byT2 = (process.t2.array() > study.t2Limit).cast<double>().mean();
    const double bySpe = (process.spe.array() > study.speLimit).cast<double>().mean();
    result.values.insert(result.values.end(), {{"t2_outside", byT2}, {"spe_outside", bySpe}});
    return "Of the plant's rows, " + percent(byT2, 2) + " are above the model's " + percent(study.confidence) +
           " limit of T² and " + percent(bySpe, 2) + " above that of SPE.";
}

void addRatioRanking(Result& result, const Pointer& pointer, const Vector& ratios) {
    const std::vector<int> order = ranked(ratios);
    const Column names = columnOf<Texts>("variable", "", order, [&](int j) { return pointer.comparison.names[j]; });
    const Column described = columnOf<Texts>("", "", order, [&](int j) { return pointer.comparison.describe(j); });
    result.tables.push_back({"ranking", {names, {"mrlr", "", toValues(ratios(order))}}});
    result.figures.push_back(rankingFigure("mrlr", "MRLR", {"mean residual over limit"},
                                           std::get<Texts>(described.cells), toValues(ratios(order)),
                                           pointer.isClear ? 1 : 0));
    result.figures.back().panels.front().series.push_back(
        {.label = "limit", .style = Style::Event, .x = share({1}), .y = share({notANumber})});
    const std::string lead = pointer.comparison.describe(order[0]) + ", with " + briefNumber(ratios[order[0]], 3);
    result.summary =
        pointer.isClear
            ? "MRLR points to " + lead + "; " + pointer.comparison.names[order[1]] + " follows with " +
                  briefNumber(ratios[order[1]], 3) + "."
            : "MRLR sees no mismatch: T² and SPE of the plant are not significantly above those of the model's "
              "held-out rows.";
    if (ratios.hasNaN()) {
        result.warnings.emplace_back("a variable that the components explain in full has no MRLR");
    }
}

Result runMrlr(const Request& request) {
    Result result;
    Pointer pointer{comparisonOf(request)};
    result.warnings = pointer.comparison.warnings;
    LatentStudy study{.variables = std::make_shared<const Texts>(pointer.comparison.names),
                      .confidence = 0.95,
                      .training = blockOf(request, "model", pointer.comparison.model, result.warnings),
                      .monitored = blockOf(request, "process", pointer.comparison.process, result.warnings)};
    const Matrix model = study.training.matrix();
    const Matrix process = study.monitored->matrix();
    for (int j = 0; j < model.cols(); ++j) {
        if (!(model.col(j).maxCoeff() - model.col(j).minCoeff() > 1e-13 * model.col(j).cwiseAbs().maxCoeff())) {
            throw request.options.error("model_data", inQuotes(pointer.comparison.names[j]) +
                                                          " is constant in the model's data, so it cannot be scaled");
        }
    }
    const std::optional<double> given = request.options.find<double>("components");
    const Pca pca =
        fitPca(model, {.components = given ? std::optional(static_cast<int>(*given)) : std::nullopt}, request.monitor);
    const Vector ratios = meanResidualToLimitRatios(pca.model, model, process);
    const int count = pca.model.components();
    if (ratios.array().isNaN().all()) {
        throw request.options.error("components",
                                    "with " + counted(count, "component") +
                                        " the model's data leaves no residual to compare with; use fewer");
    }
    pointer.leader = ranked(ratios).front();
    Warnings fragility;
    pointer.isFragile = warnOfFragility(pca, model, process, pointer, given ? fragility : result.warnings);
    study.model = pca.model;
    study.shares = pca.eigenvalues / pca.eigenvalues.sum();
    study.up = std::min(1, count - 1);
    study.training.projection = project(pca.model, model, request.monitor);
    study.monitored->projection = project(pca.model, process, request.monitor);
    study.t2Limit = t2Limit(count, pca.model.sampleCount, study.confidence);
    study.speLimit = speLimit(pca.model, study.confidence);
    pointer.isClear = isMismatch(request, study);

    result.values = {{"mismatch", pointer.isClear}, {"components", static_cast<double>(count)}};
    addRatioRanking(result, pointer, ratios);
    result.summary += " " + addSharesOutside(result, study);
    Vector r2 = study.shares;
    std::partial_sum(r2.begin(), r2.end(), r2.begin());
    result.findings = {counted(count, "component") + (count == 1 ? " holds " : " hold ") + percent(r2[count - 1]) +
                       " of the model's variance. MRLR names the variable whose relation to the others changed most, "
                       "which need not be where the fault lies."};
    // Whoever has chosen the number of components needs no warning of what the rule might have done.
    for (const std::string& remark : textsOf(fragility)) {
        result.findings.push_back(capitalised(remark) + ".");
    }
    result.figures.insert(result.figures.end(),
                          {scoreFigure(study, {}),
                           scatterOfVariables("loadings", "Loadings", "loading ", study, pca.model.loadings),
                           screeFigure(pca.eigenvalues, count, 1, {{"R²", r2}})});
    result.tables.insert(result.tables.end(), {{"eigenvalues",
                                                {{"component", "", *counting(static_cast<int>(r2.size()))},
                                                 {"eigenvalue", "", toValues(pca.eigenvalues)},
                                                 {"r2_cumulative", "", toValues(r2)}}},
                                               loadingTable(study)});
    addHistograms(result, request);
    addAuxiliary(result, request, pointer.comparison);
    result.linkage = Linkage{.tiles = {"mrlr", "scores", "histogram_1", "loadings"}};
    result.detail = pointer;
    return result;
}

} // namespace

AnalysisKind mrlrKind() {
    AnalysisKind kind{.name = "mrlr",
                      .title = "MRLR",
                      .help =
                          "Ranks variables by how far the plant's data lies off the principal plane of the model's.",
                      .options = comparisonOptions(),
                      .run = runMrlr,
                      .check = [](const Request& request) { comparisonOf(request); },
                      .model = ModelUse::Optional};
    kind.options.push_back({.name = "components",
                            .type = item::wholeNumber,
                            .help = "How many principal components span the model's plane.",
                            .automatic = "eigenvalues above 1",
                            .limits = {1, mostAxes}});
    return kind;
}

} // namespace retort
