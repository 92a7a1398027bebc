#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "analyses/data/default_variables.h"
#include "analyses/multivariate/latent_figures.h"
#include "multivariate/pca.h"
#include "support/text.h"

#include <numeric>

namespace retort {
namespace {

Table componentTable(const std::string& name, const Pca& pca, const Vector& r2, int count) {
    Table table{name,
                {{"component", "", *counting(count)},
                 {"eigenvalue", "", toValues(pca.eigenvalues.head(count))},
                 {"r2_cumulative", "", toValues(r2.head(count))}}};
    if (pca.q2.size() > 0) {
        table.columns.push_back(
            {"q2_cumulative", "", toValues(pca.q2.head(std::min<Eigen::Index>(count, pca.q2.size())))});
    }
    return table;
}

Result runPca(const Request& request) {
    Result result;
    const NameList columns = request.options.has("columns")
                                 ? request.options.get<NameList>("columns")
                                 : defaultVariables(*request.data.at("data"), {}, result.warnings);
    const TrainingSet training = trainingSetOf(request, columns, {}, result.warnings);
    const FitOptions options = fitOptionsOf(request.options);
    const Pca pca = fitPca(training.samples.view(), options, request.monitor);
    const int count = pca.model.components();
    const Vector shares = pca.eigenvalues / pca.eigenvalues.sum();
    Vector r2 = shares;
    std::partial_sum(r2.begin(), r2.end(), r2.begin());
    const auto study = std::make_shared<const LatentStudy>(studyOf(
        pca.model, pcaFitter(count, options.scale, request.monitor), shares, training, request, result.warnings));

    const bool hasQ2 = pca.q2.size() >= count;
    const double firstLeftOut = count < shares.size() ? shares[count] * sizeOf(*study->variables) : 0;
    result.summary = counted(count, "component") + ", " + reasonForCount(options, firstLeftOut) +
                     (count == 1 ? ", explains " : ", explain ") + percent(r2[count - 1]) + " of the variance of " +
                     counted(sizeOf(*study->variables), "variable") +
                     (hasQ2 ? ", with Q² = " + briefNumber(pca.q2[count - 1], 3) : "") + ".";
    if (hasQ2 && pca.q2[count - 1] <= 0) {
        result.warnings.emplace_back(
            "the variables do not predict each other better than their means do (Q² is not positive)");
    }
    std::vector<std::pair<std::string, Vector>> curves{{"R²", r2}};
    if (pca.q2.size() > 0) {
        curves.emplace_back("Q²", pca.q2);
    }
    result.tables = {componentTable("components", pca, r2, count),
                     componentTable("scree", pca, r2, static_cast<int>(r2.size())), loadingTable(*study)};
    result.figures = {scatterOfVariables("loadings", "Loadings", "loading ", *study, pca.model.loadings),
                      barsOfVariables("loading_bars", "Loadings as bars", "loading ", *study, pca.model.loadings),
                      screeFigure(pca.eigenvalues, count, pca.eigenvalues.sum() / sizeOf(*study->variables), curves)};
    addStudy(result, study, request);
    result.linkage->tiles = {"scores", "loadings", study->monitored ? "monitoring" : "charts", "contributions"};
    return result;
}

} // namespace

AnalysisKind pcaKind() {
    AnalysisKind kind{.name = "pca",
                      .title = "PCA",
                      .help = "Principal components of data, and the monitoring of new data with T2 and SPE.",
                      .options = {dataOption(),
                                  {.name = "columns",
                                   .type = listOf(item::numericColumn),
                                   .help = "The variables.",
                                   .automatic = "all numbers but the time and row counters",
                                   .group = OptionGroup::Data}},
                      .run = runPca,
                      .model = ModelUse::None};
    std::ranges::copy(latentOptions(ComponentRule::Eigenvalue), std::back_inserter(kind.options));
    return kind;
}

} // namespace retort
