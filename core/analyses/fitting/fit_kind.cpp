#include "analyses/api/amount_text.h"
#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "analyses/fitting/experiment_data.h"
#include "analyses/simulation/study_plan.h"
#include "fitting/parameter_estimation.h"
#include "support/rounding.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostUnknowns = 100;
constexpr double strongCorrelation = 0.99;

std::vector<FittedParameter> fittedParametersOf(const Request& request) {
    const NamedRanges bounds = request.options.find<NamedRanges>("bounds").value_or(NamedRanges());
    std::vector<FittedParameter> parameters;
    for (const std::string& name : request.options.get<NameList>("parameters")) {
        parameters.push_back({name, inputValue(*request.model, request.setting, name),
                              bounds.contains(name) ? Range{bounds.at(name)[0], bounds.at(name)[1]} : Range{}});
    }
    return parameters;
}

void warnOfParameters(const NameList& names, const ParameterEstimates& estimates, Warnings& warnings) {
    NameList correlated;
    NameList atBound;
    NameList unidentifiable;
    NameList uncertain;
    for (int j = 0; j < sizeOf(names); ++j) {
        if (estimates.isAtBound[j] || !estimates.isIdentifiable(j)) {
            (estimates.isAtBound[j] ? atBound : unidentifiable).push_back(inQuotes(names[j]));
        } else if (estimates.halfWidths[j] > std::abs(estimates.values[j])) {
            uncertain.push_back(inQuotes(names[j]));
        }
        for (int other = 0; other < j; ++other) {
            if (std::abs(estimates.correlations(j, other)) > strongCorrelation) {
                correlated.push_back(inQuotes(names[other]) + " with " + inQuotes(names[j]));
            }
        }
    }
    const auto warn = [&warnings](MessageKind kind, const std::string& concern, const NameList& concerned) {
        if (!concerned.empty()) {
            warnings.emplace_back(kind, concern + ": " + listed(concerned));
        }
    };
    warn("correlated-estimates", "these estimates are correlated by more than " + briefNumber(strongCorrelation),
         correlated);
    warn("at-bound", "an estimate that is held at a bound has no confidence interval", atBound);
    warn("not-identifiable", "these are not identifiable, since other values fit just as well", unidentifiable);
    warn("poorly-determined", "these are so poorly determined that the confidence interval includes zero", uncertain);
}

void warnOfResiduals(const ParameterEstimates& estimates, Warnings& warnings) {
    if (estimates.areResidualsBiased) {
        warnings.emplace_back("residuals-not-random",
                              "the residuals are not random, so the model may be wrong or the minimum a local "
                              "one, and the confidence intervals are too narrow");
    }
    if (estimates.degreesOfFreedom <= 0) {
        warnings.emplace_back("too-little-data",
                              "there are no more measurements than unknowns, so nothing checks the fit");
    }
    if (estimates.excessOverSigma) {
        warnings.emplace_back("sigma-too-small", "the residuals are " + briefNumber(*estimates.excessOverSigma, 3) +
                                                     " times what 'sigma' allows, so the intervals are too narrow");
    }
    if (estimates.doesNoiseLookRelative) {
        warnings.emplace_back("relative-noise",
                              "the residuals grow with the values, so the intervals may be too narrow; set 'relative'");
    }
}

void addEstimates(Result& result, const Request& request, const std::vector<FittedParameter>& parameters,
                  const ParameterEstimates& estimates) {
    const NameList names = namesOf(parameters);
    NameList parts;
    NameList widened;
    Flags isIdentifiable;
    Action apply{"Apply to model"};
    Table correlations{"correlations", {{"parameter", "", names}}};
    for (int j = 0; j < sizeOf(names); ++j) {
        const double halfWidth = estimates.halfWidths[j];
        const std::string interval = std::isnan(halfWidth) ? "" : " ± " + briefNumber(halfWidth, 2);
        isIdentifiable.push_back(estimates.isIdentifiable(j));
        parts.push_back(withUnit(quantityText(names[j], estimates.values[j], "", 5) + interval,
                                 inputVariable(*request.model, names[j]).unit) +
                        (isIdentifiable.back() ? "" : " (not identifiable)"));
        if (estimates.widening[j] > 1 && !result.failure) {
            widened.push_back(names[j] + " by " + briefNumber(estimates.widening[j], 2));
        }
        apply.modelValues[names[j]] = roundedTo(estimates.values[j], 8);
        correlations.columns.push_back({names[j], "", toValues(estimates.correlations.col(j))});
    }
    const std::string level = ", at " + percent(request.options.get<double>("confidence"), 6) + " confidence";
    result.summary = (names.size() == 1 ? "The estimate is " : "The estimates are ") + listed(parts) +
                     (estimates.halfWidths.array().isNaN().all() ? "" : level) + ".";
    if (!widened.empty()) {
        result.findings.push_back("The residuals are correlated within a row, or their variance differs between rows. "
                                  "The intervals were therefore widened: " +
                                  listed(widened) + ".");
    }
    result.tables = {{"parameters",
                      {{"parameter", "", names},
                       columnOf("start", "", parameters, &FittedParameter::start),
                       {"value", "", toValues(estimates.values)},
                       {"sd", "", toValues(estimates.sd)},
                       {"low", "", toValues(estimates.values - estimates.halfWidths)},
                       {"high", "", toValues(estimates.values + estimates.halfWidths)},
                       {"identifiable", "", isIdentifiable}}},
                     correlations};
    const Axis axis = axisOfNames("", std::make_shared<const Texts>(names));
    result.figures.push_back(heatMap("correlations", "Correlations of the estimates", axis, axis,
                                     toValues(estimates.correlations.reshaped()), "correlation"));
    result.figures.back().shade->range = {-1, 1};
    result.actions = {apply};
}

Result runFit(const Request& request) {
    const Options& options = request.options;
    Result result{.linkage = Linkage{.tiles = {"match", "residuals"}}};
    ExperimentData experiments = experimentsOf(request, request.source, result.warnings);
    experiments.runNominal(request.monitor.withoutProgress(), result.warnings);
    const std::vector<FittedParameter> parameters = fittedParametersOf(request);
    const ParameterEstimationOptions settings{options.find<NamedValues>("sigma").value_or(NamedValues()),
                                              options.get<bool>("relative"), options.get<double>("confidence")};
    const ParameterEstimates estimates = estimateParameters(experiments, parameters, settings, request.monitor);
    switch (estimates.stop) {
    case ParameterEstimationStop::StartFailed:
        request.monitor.throwIfCancelled();
        throw options.error("bounds", "not-finite", "the model cannot be run from the bounds nearest to its values");
    case ParameterEstimationStop::Cancelled:
        result.failure = Diagnostic{{}, "cancelled", "the estimation was cancelled; its best values so far are kept"};
        break;
    case ParameterEstimationStop::NotConverged:
        result.failure = Diagnostic{
            {},
            "not-converged",
            "the estimation did not converge; its best values so far are kept. Try other starting values, or bounds"};
        break;
    case ParameterEstimationStop::Converged:
        warnOfParameters(namesOf(parameters), estimates, result.warnings);
        warnOfResiduals(estimates, result.warnings);
    }
    result.findings = {"The estimation uses " + experiments.description() + "."};
    result.figures = {experiments.matchFigure(estimates.predictions, "fitted"),
                      experiments.residualFigure(estimates.predictions, "")};
    addEstimates(result, request, parameters, estimates);
    result.tables.push_back(experiments.predictionTable(estimates.predictions));
    result.values = {{"measurements", static_cast<double>(experiments.measurementCount())},
                     {"degrees_of_freedom", estimates.degreesOfFreedom},
                     {"sum_of_squares", estimates.sumOfSquares}};
    return result;
}

void checkFit(const Request& request) {
    const Options& options = request.options;
    const auto& names = options.get<NameList>("parameters");
    if (names.empty() || sizeOf(names) > mostUnknowns) {
        throw options.error("parameters", "out-of-range",
                            "choose from 1 to " + counted(mostUnknowns, "parameter") + " to fit");
    }
    for (const std::string& name : names) {
        if (std::ranges::count(names, name) > 1 ||
            options.find<NamedTexts>("inputs").value_or(NamedTexts()).contains(name)) {
            throw options.error("parameters", "named-twice",
                                inQuotes(name) + " is named twice in 'parameters' and 'inputs'");
        }
    }
    Warnings warnings;
    experimentsOf(request, request.source, warnings);
}

NameList namesToBound(const OptionContext& context) {
    return optionOr(context.values, "parameters", context.model ? context.model->inputNames() : NameList());
}

} // namespace

AnalysisKind fitKind() {
    const OptionSpecs own{
        {.name = "parameters",
         .label = "Parameters",
         .type = listOf(item::input),
         .help = "These parameters and initial states are estimated, starting from their present values.",
         .isAskedFirst = true},
        {.name = "bounds",
         .label = "Bounds",
         .type = tableOf(NameSource::Inputs, item::range),
         .help = "Each estimate stays within its bounds. A bound may be inf or -inf.",
         .automatic = "no bounds",
         .offers = namesToBound},
        {.name = "sigma",
         .label = "Standard deviations",
         .type = tableOf(NameSource::Outputs, item::number),
         .help = "An output's residuals are divided by the known standard deviation of its measurements.",
         .automatic = "estimated from the residuals",
         .limits = {1e-100, 1e100},
         .offers = chosenOutputs},
        defaultedSpec("relative", "Relative residuals", item::flag, false,
                      "Residuals and standard deviations are taken as fractions of the measurements."),
        defaultedSpec("confidence", "Confidence level", item::number, 0.95,
                      "Each confidence interval covers the true value with this probability.", OptionGroup::Method,
                      {0.5, 0.999999}),
        studyToleranceOption(1e-11, 1e-8)};
    return {.name = "fit",
            .title = "Parameter estimation",
            .help = "Estimates parameters and initial states from measurements by least squares.",
            .options = concatenatedSpecs({experimentOptions(), own}),
            .run = runFit,
            .check = checkFit};
}

} // namespace retort
