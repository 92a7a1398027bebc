#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/control/design_views.h"
#include "analyses/control/pole_text.h"
#include "analyses/estimation/estimator_options.h"
#include "analyses/estimation/estimator_study.h"
#include "analyses/estimation/observation_options.h"
#include "estimation/observability.h"
#include "estimation/tuning.h"
#include "support/parallel.h"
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

/// Tunes what is left open, and runs the method on the readings. Returns its law. Throws Unsuitable.
std::unique_ptr<GainLaw> carryOut(MethodRun& run, const EstimatorCase& study, std::optional<double> speed,
                                  const Monitor& monitor) {
    const ObservedModel& observed = study.observed;
    EstimatorDesign& design = run.design;
    std::unique_ptr<GainLaw> law = gainLawOf(observed, design, study.log ? study.log->spacings : Numbers());
    if (law) {
        const bool isTuned = !speed && study.log && design.hasSpeed();
        design.speed = isTuned ? tunedSpeed(observed, *study.log, study.noise, design, *law, partOf(monitor, 0, 0.7))
                               : speed.value_or(usualSpeedOf(observed));
        law = law->withSpeed(design.speed);
        run.structure = law->structureText();
    } else if (design.method == EstimatorMethod::Kalman) {
        requireDetectable(observed);
    }
    if (study.log) {
        run.estimation =
            estimate(observed, *study.log, study.noise, design, law.get(), partOf(monitor, law ? 0.7 : 0, 1));
    }
    return law;
}

void addRivals(EstimatorStudy& study, const Request& request) {
    const EstimatorMethod chosen = study.runs.front().design.method;
    for (int i = 0; i < sizeOf(methodNames); ++i) {
        if (static_cast<EstimatorMethod>(i) == chosen) {
            continue;
        }
        MethodRun& run = study.runs.emplace_back(MethodRun{designOf(request.options, static_cast<EstimatorMethod>(i))});
        try {
            carryOut(run, study, {}, partOf(request.monitor, 0.5 + 0.07 * i, 0.57 + 0.07 * i));
        } catch (const Unsuitable& why) {
            run.refusal = why.what();
        }
        request.monitor.throwIfCancelled();
    }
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

void warnOfIdleTuning(const Options& options, EstimatorMethod method, Result& result) {
    if (options.has("poles") && method != EstimatorMethod::Luenberger && !options.get<bool>("compare")) {
        result.warnings.emplace_back("'poles' has no bearing unless the method is 'luenberger'");
    }
    if (options.has("speed") && !isObserver(method)) {
        result.warnings.emplace_back("'speed' has no bearing on a Kalman filter, which 'noise_factor' tunes");
    }
}

NameList tilesOf(const Result& result, const EstimatorStudy& study) {
    if (!study.log) {
        return namesOf(result.figures);
    }
    const std::string rivals = indexOfName(result.figures, "method_errors") < 0 ? "methods" : "method_errors";
    return study.runs.size() > 1 ? NameList{"estimates", rivals, "innovations", "ranking"}
                                 : NameList{"estimates", "innovations"};
}

Result performEstimation(const Request& request) {
    const Options& options = request.options;
    Result result;
    EstimatorStudy study{estimatorCaseOf(request, result)};
    const auto method = static_cast<EstimatorMethod>(
        std::ranges::find(methodNames, options.get<std::string>("method"), &MethodName::word) - methodNames.begin());
    study.runs.push_back({designOf(options, method)});
    setNoiseFactor(study, request, result);
    try {
        const std::unique_ptr<GainLaw> law =
            carryOut(study.runs.front(), study, options.find<double>("speed"), partOf(request.monitor, 0.3, 0.5));
        if (study.log) {
            const Vector none = Vector::Zero(study.observed.size());
            study.modelAlone = estimate(study.observed, *study.log, {none, study.noise.measurement, none}, {}, nullptr,
                                        request.monitor.withoutProgress());
            if (options.get<bool>("compare")) {
                addRivals(study, request);
            }
            addEstimatorFigures(result, study);
            addEstimatorTables(result, study);
            addEstimatorWords(result, study);
        }
        if (!study.log || method == EstimatorMethod::Kalman || method == EstimatorMethod::Luenberger) {
            addGain(result, study, law.get());
        }
    } catch (const Unsuitable& why) {
        throw options.error("measured", why.what());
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
        result.warnings.emplace_back("the model alone runs to the end, so it is the corrections that lead there; try a "
                                     "gentler tuning, ranges for the states, or another method");
    }
    warnOfIdleTuning(options, method, result);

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
            .help = "Estimates states and parameters from measurements, on logged data or against a simulated plant.",
            .options = estimatorOptions(),
            .run = performEstimation,
            .check = [](const Request& request) { polesOf(request.options); },
            .drivesInputs = true};
}

} // namespace retort
