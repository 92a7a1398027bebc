#include "analyses/api/shared_parts.h"
#include "analyses/data/default_variables.h"
#include "analyses/multivariate/latent_figures.h"
#include "support/text.h"

namespace retort {
namespace {

Result runPca(const Request& request) {
    Result result;
    const NameList columns = request.options.has("columns")
                                 ? request.options.get<NameList>("columns")
                                 : defaultVariables(*request.data.at("data"), {}, result.warnings);
    const TrainingSet training = trainingSetOf(request, columns, {}, result.warnings);
    const LatentFitOptions options = fitOptionsOf(request.options);
    const Pca pca = fitPca(training.samples.view(), options, request.monitor);
    const int count = pca.model.components();
    const Vector r2 = cumulativeSums(pca.shares());
    const auto study = studyOf(pca.model, pcaFitter(count, options.scale, request.monitor), pca.shares(), training,
                               request, result.warnings);
    const bool hasQ2 = pca.q2.size() >= count;
    result.summary = explainedVarianceText(*study, options, r2[count - 1]) +
                     counted(sizeOf(*study->variables), "variable") +
                     (hasQ2 ? ", with Q² = " + briefNumber(pca.q2[count - 1], 3) : "") + ".";
    if (hasQ2 && pca.q2[count - 1] <= 0) {
        result.warnings.emplace_back("no-predictive-power",
                                     "Q² is not positive: the variables do not predict each other");
    }
    std::vector<std::pair<std::string, Vector>> curves{{"R²", r2}};
    if (pca.q2.size() > 0) {
        curves.emplace_back("Q²", pca.q2);
    }
    result.tables = {pcaComponentTable("components", pca, count), pcaComponentTable("scree", pca, r2.size()),
                     loadingTable(*study)};
    result.figures = {scatterOfVariables("loadings", "Loadings", "loading ", *study, pca.model.loadings),
                      barsOfVariables("loading_bars", "Loadings as bars", "loading ", *study, pca.model.loadings),
                      screeFigure(pca.eigenvalues, count, pca.eigenvalues.sum() / sizeOf(*study->variables), curves)};
    addStudy(result, study, request);
    result.linkage->tiles = {"scores", "loadings", study->monitored ? "monitoring" : "charts", "contributions"};
    return result;
}

} // namespace

AnalysisKind pcaKind() {
    const OptionSpec columns = optionalSpec("columns", "Variables", listOf(item::numericColumn),
                                            "all numeric columns but the time and row counters",
                                            "The model is fitted to these columns.", OptionGroup::Data);
    return {.name = "pca",
            .title = "PCA",
            .help = "Fits a principal component analysis to normal data, and monitors new data with T² and SPE.",
            .options = concatenatedSpecs({{dataOption(), columns}, latentOptions(ComponentRule::Eigenvalue)}),
            .run = runPca,
            .model = ModelUse::None};
}

} // namespace retort
