#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/fields/reduction_views.h"
#include "support/text.h"

namespace retort {
namespace {

ClosedLoop loopFrom(const Request& request, const ReducedModel& reduced) {
    const std::string& output = request.model->outputs()[judgedOutput(request)].name;
    return {reduced.text,
            {{"until", 2 * reduced.forcing.hold},
             {"show", NameList{output, reduced.modeName + "[1]"}},
             {"parameter", request.model->parameters()[reduced.forcing.parameters.front().index].name},
             {"diagram_y", output},
             {"cycles", false}}};
}

NameList proposedNames(const ReducedModel& reduced, bool isSlow) {
    NameList names;
    for (int i = 0; i < sizeOf(reduced.groups); ++i) {
        names.insert(names.end(), reduced.isProposedSlow[i] == isSlow ? 1 : 0, reduced.groups[i].name);
    }
    return names;
}

std::string proposalText(const Request& request, const ReducedModel& reduced) {
    double slowestFast = 0;
    double fastestSlow = infinity;
    for (int i = 0; i < sizeOf(reduced.groups); ++i) {
        const double time = std::abs(reduced.timeScales[i]);
        slowestFast = reduced.isProposedSlow[i] ? slowestFast : std::max(slowestFast, time);
        fastestSlow = reduced.isProposedSlow[i] ? std::min(fastestSlow, time) : fastestSlow;
    }
    if (slowestFast == 0) {
        return "No gap in the time scales sets fast states apart, so all are proposed as slow.";
    }
    const auto timeText = [&request](double time) {
        return std::string(trimmed(briefNumber(roundedTo(time, 2)) + " " + request.timeUnit));
    };
    return "Proposed as slow: " + listed(proposedNames(reduced, true)) +
           (std::isinf(fastestSlow) ? "" : ", with a time scale of " + timeText(fastestSlow)) + ", against at most " +
           timeText(slowestFast) + " for " + listed(proposedNames(reduced, false)) + ".";
}

std::string reductionSummary(const Request& request, const ReducedModel& reduced, const ReductionTrial& trial) {
    const int kept = trial.reduced.model->stateCount() - reduced.reduction.modeCount;
    const std::string size = counted(request.model->stateCount(), "state") + " become " +
                             counted(reduced.reduction.modeCount, "mode") +
                             (kept > 0 ? " and " + counted(kept, "state") : "");
    if (std::isnan(trial.error)) {
        return size + ", but the test run failed.";
    }
    const Variable& output = request.model->outputs()[trial.fullOutput];
    return size + ". On unseen forcing the RMS error of " + output.name + " is " +
           std::string(trimmed(briefNumber(trial.error, 2) + " " + output.unit)) +
           (trial.spread > 0 ? ", or " + percent(trial.error / trial.spread, 2) + " of its spread" : "") + ".";
}

OptionValues chosenOptions(const Request& request, const ReducedModel& reduced) {
    NamedRanges forcing;
    for (const auto& [index, range, isManipulated] : reduced.forcing.parameters) {
        forcing[request.model->parameters()[index].name] = {range.low, range.high};
    }
    return {{"forcing", forcing},
            {"hold", reduced.forcing.hold},
            {"modes", static_cast<double>(reduced.reduction.modeCount)},
            {"slow", proposedNames(reduced, true)},
            {"output", request.model->outputs()[judgedOutput(request)].name}};
}

Result runReduction(const Request& request) {
    const ReducedModel reduced = reducedModelOf(request);
    const ReductionTrial trial = trialOf(request, reduced);
    const Vector& energies = reduced.reduction.basis.energies;
    const double energy = energies.head(reduced.reduction.modeCount).sum() / energies.sum();
    Result result{.summary = reductionSummary(request, reduced, trial),
                  .findings = {proposalText(request, reduced)},
                  .values = {{"test_rmse", trial.error},
                             {"test_sd", trial.spread},
                             {"modes", static_cast<double>(reduced.reduction.modeCount)},
                             {"energy", energy},
                             {"speed_up", trial.speedUp},
                             {"proposed_slow", joined(proposedNames(reduced, true), ", ")}},
                  .warnings = reduced.warnings,
                  .failure = trial.failure,
                  .chosen = chosenOptions(request, reduced)};
    std::ranges::copy(trial.warnings, std::back_inserter(result.warnings));
    addReductionViews(result, request, reduced, trial);
    result.closedLoop = loopFrom(request, reduced);
    result.actions.push_back({.label = "Open the reduced model on the desk", .opensLoop = true});
    if (!request.options.find<std::string>("parameter")) {
        result.actions.push_back({"Compare the diagrams", {{"parameter", result.closedLoop->page.at("parameter")}}});
        return result;
    }
    if (request.publish) {
        request.publish({.summary = result.summary + " Tracing the diagrams…", .figures = result.figures});
    }
    addDiagramOverlay(result, request, reduced);
    return result;
}

} // namespace

AnalysisKind reduceKind() {
    return {
        .name = "reduce",
        .title = "Reduced model",
        .help = "Replaces the slow fields by a few modes, found under random forcing, and holds the fast ones steady. "
                "It yields a model.",
        .options = {setOption(),
                    {.name = "forcing",
                     .type = tableOf(NameSource::Inputs, item::range),
                     .help = "The parameters that jump at random, each within its range.",
                     .automatic = "the first slider, by a tenth"},
                    {.name = "hold",
                     .help = "How long each value is held.",
                     .automatic = "three time constants",
                     .unit = "time",
                     .limits = {1e-100, 1e100}},
                    {.name = "segments",
                     .type = item::wholeNumber,
                     .help = "How many values are drawn. The first half gives the modes, and the second tests them.",
                     .fallback = 40.0,
                     .limits = {2, 1000}},
                    {.name = "modes",
                     .type = item::wholeNumber,
                     .help = "How many modes are kept.",
                     .automatic = "all but a millionth of the energy",
                     .limits = {1, 100}},
                    {.name = "slow",
                     .type = listOf(item::text),
                     .help = "The slow fields or states, with * for any text. All others are held steady.",
                     .automatic = "as proposed"},
                    {.name = "output",
                     .type = item::output,
                     .help = "What the reduced model is judged by.",
                     .automatic = "an output, or the end of a field"},
                    {.name = "parameter",
                     .label = "diagrams in",
                     .type = item::parameter,
                     .help = "The diagrams of both models in this parameter are compared.",
                     .automatic = "no diagrams",
                     .role = OptionRole::Swept,
                     .voids = {"range"},
                     .first = fromModelPage("parameter")},
                    {.name = "range",
                     .type = item::range,
                     .help = "The values that it takes.",
                     .automatic = "the slider's range",
                     .group = OptionGroup::Advanced,
                     .first = fromModelPage("range")},
                    seedOption()},
        .run = runReduction,
        .check =
            [](const Request& request) {
                forcedParameters(request);
                namedSlowStates(request);
            },
        .close =
            [](const Request& request) {
                const ReducedModel reduced = reducedModelOf(request);
                compiledAt(request, reduced, request.setting.initial, false);
                return loopFrom(request, reduced);
            },
        .yield = "model"};
}

} // namespace retort
