#include "analyses/control/pole_text.h"
#include "analyses/estimation/estimator_study.h"
#include "analyses/estimation/observation_options.h"
#include "support/parallel.h"
#include "support/rounding.h"
#include "support/text.h"

namespace retort {
namespace {

EstimatorDesign designOf(const Options& options, EstimatorMethod method) {
    return {.method = method,
            .poles = polesOf(options),
            .damping = options.get<double>("damping"),
            .order = static_cast<int>(options.find<double>("order").value_or(0)),
            .layer = options.get<double>("layer"),
            .spread = options.get<double>("spread"),
            .isSteady = options.get<bool>("steady_gain")};
}

void setNoiseFactor(EstimatorStudy& study, const Request& request, Result& result) {
    const std::optional<double> given = request.options.find<double>("noise_factor");
    const bool isTuned = !given && study.log && !request.options.has("process_noise");
    const double factor =
        isTuned ? tunedNoiseFactor(study.observed, *study.log, study.noise, partOf(request.monitor, 0.05, 0.3))
                : given.value_or(1);
    study.noise.process *= factor;
    result.chosen["noise_factor"] = factor;
    result.values.push_back({"noise_factor", factor});
    offerNumbers(result, "process_noise", namesOf(study.observed.model->states()),
                 given ? study.noise.process / factor : study.noise.process);
}

void warnOfUnusedTuning(const Options& options, EstimatorMethod method, Result& result) {
    if (options.has("poles") && method != EstimatorMethod::Luenberger && !options.get<bool>("compare")) {
        result.warnings.emplace_back("unused-option", "'poles' has no effect unless the method is 'luenberger'");
    }
    if (options.has("speed") && !isObserver(method)) {
        result.warnings.emplace_back("unused-option",
                                     "'speed' has no effect on a Kalman filter; tune it with 'noise_factor'");
    }
}

NameList tilesOf(const Result& result, const EstimatorStudy& study) {
    if (!study.log) {
        return namesOf(result.figures);
    }
    const std::string comparison = indexOfName(result.figures, "method_errors") < 0 ? "methods" : "method_errors";
    return study.runs.size() > 1 ? NameList{"estimates", comparison, "innovations", "ranking"}
                                 : NameList{"estimates", "innovations"};
}

Result performEstimation(const Request& request) {
    const Options& options = request.options;
    Result result;
    EstimatorStudy study = estimatorStudyOf(request, result);
    const auto method = static_cast<EstimatorMethod>(
        std::ranges::find(methodNames, options.get<std::string>("method"), &MethodName::word) - methodNames.begin());
    const EstimatorDesign design = designOf(options, method);
    setNoiseFactor(study, request, result);
    try {
        study.runs = {runMethod(study, design, options.find<double>("speed"), partOf(request.monitor, 0.3, 0.5))};
        if (study.log) {
            for (int sensor = 0; sensor < study.observed.sensorCount(); ++sensor) {
                study.tests.push_back(testInnovations(*study.log, study.estimation(), sensor));
            }
            study.modelAlone = runOpenLoop(study, request.monitor.withoutProgress());
            if (options.get<bool>("compare")) {
                std::ranges::move(runOtherMethods(study, design, partOf(request.monitor, 0.5, 1)),
                                  std::back_inserter(study.runs));
            }
            addEstimatorFigures(result, study);
            addEstimatorTables(result, study);
            addEstimatorWords(result, study);
        }
        if (!study.log || method == EstimatorMethod::Kalman || method == EstimatorMethod::Luenberger) {
            addGain(result, study);
        }
    } catch (const Unsuitable& why) {
        throw options.error("measured", why.kind, why.what());
    }
    const MethodRun& chosen = study.runs.front();
    if (isObserver(method)) {
        result.chosen["speed"] = chosen.design.speed;
        result.findings.push_back(chosen.structure);
    }
    if (chosen.design.hasSpeed()) {
        result.values.push_back({"speed", chosen.design.speed});
    }
    result.failure = result.failure ? result.failure : chosen.estimation.failure;
    if (chosen.estimation.failure && !study.modelAlone.failure) {
        result.warnings.emplace_back("corrections-diverge",
                                     "the model alone runs to the end, so the corrections cause the failure; try a "
                                     "lower gain, ranges for the states, or another method");
    }
    warnOfUnusedTuning(options, method, result);
    result.linkage = Linkage{.tiles = tilesOf(result, study)};
    if (!study.log) {
        const double horizon = horizonOf(linearModelAt(study.observed, study.observed.startPoint()).a);
        result.actions.push_back({"Try it on a simulated plant", {{"until", roundedTo(3 * horizon, 1)}}});
    } else if (study.runs.size() == 1) {
        result.actions.push_back({"Compare all methods", {{"compare", true}}});
    }
    return result;
}

} // namespace

AnalysisKind estimatorKind() {
    return {.name = "estimator",
            .title = "Estimator",
            .help = "Estimates unmeasured states and parameters with a Kalman filter or an observer.",
            .options = estimatorOptions(),
            .run = performEstimation,
            .check = [](const Request& request) { polesOf(request.options); },
            .drivesInputs = true};
}

} // namespace retort
