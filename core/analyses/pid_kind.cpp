#include "analyses/analysis.h"
#include "analyses/design_views.h"
#include "analyses/pid_trial.h"
#include "analyses/shared_parts.h"
#include "control/operating_point.h"
#include "control/step_response.h"
#include "support/text.h"

namespace retort {
namespace {

void tuneBySimc(const Request& request, const std::optional<SteadyState>& start, PidLaw& law) {
    Setting setting = request.setting;
    setting.initial = start.value_or(SteadyState{setting.initial}).states;
    const double bias = setting.parameters[law.handle];
    const StepResponse response = start && start->spectrum.isStable()
                                      ? simulatedStep(*request.model, setting, law.handle,
                                                      bias == 0 ? 1e-3 : 1e-3 * bias, law.measured, {}, request.monitor)
                                      : StepResponse{.refusal = "there is no stable steady state to start from"};
    if (!response.refusal.empty() || !(byTangent(response).timeConstant > 0)) {
        throw request.options.error(
            "kc", "give the gain 'kc', since a step test finds none: " +
                      (response.refusal.empty() ? "its response shows no time constant" : response.refusal));
    }
    const std::vector<Tuning> tunings = tuningsOf(byTangent(response), std::nullopt);
    const auto isSimcPi = [](const Tuning& tuning) { return tuning.rule == "simc" && tuning.controller == "PI"; };
    law.gain = roundedTo(std::ranges::find_if(tunings, isSimcPi)->gain, 3);
    law.integralTime = law.integralTime.value_or(roundedTo(std::ranges::find_if(tunings, isSimcPi)->integralTime, 3));
}

/// Under the wrong action a real eigenvalue moves to the right.
bool needsDirectAction(const Request& request, PidLaw law) {
    const auto troubleOf = [&](bool isDirect) {
        law.isDirect = isDirect;
        const Spectrum spectrum = spectrumOf(loopOf(request, pidLoopOf(request, law).text));
        std::complex<double> determinant = 1;
        for (const std::complex<double> value : spectrum.eigenvalues) {
            determinant *= -value;
        }
        return -determinant.real();
    };
    law.limits = {};
    return troubleOf(true) < troubleOf(false);
}

/// Empty if the loop is stable at the steady state nearest to its start.
std::string instabilityOf(const Request& request, const PidLaw& law) {
    const Variant loop = loopOf(request, pidLoopOf(request, law).text);
    const std::optional<SteadyState> rest = operatingPoint(*loop.model, loop.setting, request.monitor);
    if (!rest) {
        return "has no steady state that was found within the states' ranges";
    }
    return rest->spectrum.unstableCount() == 0
               ? ""
               : "is unstable at " + statesText(*request.model, request.setting.parameters, rest->states);
}

PidLaw lawOf(const Request& request) {
    const Options& options = request.options;
    const auto positive = [&options](const std::string& name) {
        return options.find<double>(name) > 0.0 ? options.find<double>(name) : std::nullopt;
    };
    PidLaw law{.handle = parameterIndex(request, "manipulated"),
               .measured = indexOfName(request.model->outputs(), options.get<std::string>("measured")),
               .gain = options.find<double>("kc").value_or(0),
               .integralTime = positive("ti"),
               .derivativeTime = positive("td"),
               .filterRatio = options.get<double>("filter"),
               .limits = options.range("limits").value_or(Range())};
    const bool needsStart = !options.find<double>("setpoint") || !options.find<double>("kc");
    const std::optional<SteadyState> start =
        needsStart ? operatingPoint(*request.model, request.setting, request.monitor) : std::nullopt;
    const std::vector<double> outputs =
        outputsAt(*request.model, request.setting.parameters, start ? start->states : request.setting.initial);
    law.setpoint = options.find<double>("setpoint").value_or(roundedTo(outputs[law.measured], 10));
    if (!options.find<double>("kc")) {
        tuneBySimc(request, start, law);
    }
    law.isDirect = options.find<std::string>("action") ? options.get<std::string>("action") == "direct"
                                                       : needsDirectAction(request, law);
    if (const std::string fault = options.find<double>("kc") ? "" : instabilityOf(request, law); !fault.empty()) {
        throw options.error("kc",
                            "give the gain 'kc', since with SIMC's, " + briefNumber(law.gain) + ", the loop " + fault);
    }
    return law;
}

Range gainRangeOf(const Request& request, const PidLaw& law) {
    return request.options.range("gain_range").value_or(Range{law.gain / 20, 4 * law.gain});
}

ClosedLoop closePid(const Request& request) {
    const PidLoop loop = pidLoopOf(request, lawOf(request));
    const Range gains = gainRangeOf(request, loop.law);
    const auto& measured = request.options.get<std::string>("measured");
    loopOf(request, loop.text);
    return {loop.text,
            {{"parameter", loop.names.gain},
             {"range", NumberList{gains.low, gains.high}},
             {"diagram_y", measured},
             {"show", NameList{measured, request.options.get<std::string>("manipulated")}}},
            loop};
}

void addTuningViews(Result& result, const Request& request, const PidLoop& loop) {
    const Options& options = request.options;
    const Variant closed = loopOf(request, loop.text);
    const Range gains = gainRangeOf(request, loop.law);
    DiagramView view = diagramView(request, closed,
                                   {"gain",
                                    "Diagram in the gain",
                                    loop.names.gain,
                                    gains,
                                    {options.get<std::string>("measured")},
                                    options.get<bool>("cycles")});
    view.figure.panels.front().series.push_back(
        {.label = "chosen", .style = Style::Event, .x = share({loop.law.gain}), .y = share({notANumber})});
    result.figures.push_back(view.figure);
    result.findings.push_back("In the gain: " + view.words);
    const NamedValues upset = options.find<NamedValues>("disturbance").value_or(NamedValues());
    if (upset.empty()) {
        return;
    }
    const auto& [name, value] = *upset.begin();
    const Parameter& parameter = request.model->parameters()[indexOfName(request.model->parameters(), name)];
    const double own = closed.setting.parameters[indexOfName(closed.model->parameters(), name)];
    const Range usual = own == value ? rangeOrAround(parameter) : Range{std::min(own, value), std::max(own, value)};
    Figure map = mapFigure(
        request, closed, {loop.names.gain, name}, gains,
        options.range("disturbance_range").value_or(parameter.range.value_or(Range{usual.at(-0.5), usual.at(1.5)})));
    map.title = "Gain and disturbance";
    map.panels.front().series.push_back({.label = "before and after",
                                         .style = Style::Start,
                                         .x = share({loop.law.gain, loop.law.gain}),
                                         .y = share({own, value})});
    result.figures.push_back(map);
    result.findings.push_back("The figure " + inQuotes(map.title) + " maps the loop's stability as " + name +
                              " changes too.");
}

Result runPid(const Request& request) {
    ClosedLoop closed = closePid(request);
    const auto loop = std::any_cast<PidLoop>(closed.detail);
    const PidLaw& law = loop.law;
    Result result{.linkage = Linkage{.tiles = {"response", "gain"}},
                  .chosen = {{"kc", law.gain},
                             {"setpoint", law.setpoint},
                             {"action", std::string(law.isDirect ? "direct" : "reverse")}}};
    const double until = addTrial(result, request, law);
    result.chosen["until"] = until;
    result.values.insert(result.values.end(), {{"kc", law.gain},
                                               {"ti", law.integralTime.value_or(notANumber)},
                                               {"td", law.derivativeTime.value_or(notANumber)}});
    if (law.integralTime) {
        result.chosen["ti"] = *law.integralTime;
    }
    if (const double bias = request.setting.parameters[law.handle]; !law.limits.contains(bias)) {
        result.warnings.push_back("the handle's own value, " + briefNumber(bias) + ", is outside its 'limits'");
    }
    if (const std::string fault = instabilityOf(request, law); !fault.empty()) {
        result.warnings.push_back(
            "the closed loop " + fault +
            (needsDirectAction(request, law) == law.isDirect ? "" : "; its 'action' seems the wrong way round"));
    }
    if (!request.options.find<double>("kc")) {
        result.findings.push_back(
            "The settings are SIMC's, by the tangent of a small step: Kc = " + briefNumber(law.gain) +
            " and Ti = " + briefNumber(law.integralTime.value_or(0)) + ".");
    }
    if (loop.names.gain != "Kc") {
        result.findings.push_back("The model has a Kc of its own, so this loop's gain is " + loop.names.gain + ".");
    }
    closed.desk["until"] = until;
    offerLoop(result, closed);
    if (request.publish) {
        request.publish(result);
    }
    addTuningViews(result, request, loop);
    return result;
}

} // namespace

AnalysisKind pidKind() {
    using enum OptionType;
    OptionSpec until = untilOption();
    until.automatic = "to suit the loop";
    OptionSpec cycles = cyclesOption();
    cycles.fallback = false;
    cycles.isRare = true;
    return {
        .name = "pid",
        .title = "PID",
        .help = "Closes a loop with a P, PI or PID controller, tries it, and maps its stability in the gain.",
        .options = {setOption(),
                    handleOption(),
                    measuredOption(),
                    {.name = "setpoint", .help = "Where the measurement should be.", .automatic = "its steady value"},
                    {.name = "action",
                     .type = Choice,
                     .help = "Under direct action the handle rises with the measurement.",
                     .automatic = "as the model needs",
                     .words = {"direct", "reverse"}},
                    gainOption("kc", "The gain, `Kc` in the closed loop.", "SIMC's PI"),
                    gainOption("ti", "The integral time, `Ti`; 0 is none.", "none", {0, 1e100}),
                    gainOption("td", "The derivative time, `Td`, which acts on the measurement alone; 0 is none.",
                               "none", {0, 1e100}),
                    {.name = "limits",
                     .type = Range,
                     .help = "Of the actuator. The integral is wound back while it is at one.",
                     .automatic = "none"},
                    {.name = "disturbance",
                     .type = ParameterNumbers,
                     .help =
                         "The values to which parameters step in the trial. The first is also mapped against the gain.",
                     .automatic = "none"},
                    {.name = "setpoint_step",
                     .help = "How far the setpoint steps in the trial.",
                     .automatic = "1 % if all else is at rest",
                     .label = "setpoint step"},
                    until,
                    {.name = "band",
                     .help = "The measurement has settled this near to its end.",
                     .automatic = "2 % of its greatest distance",
                     .limits = {1e-100, 1e100},
                     .isRare = true},
                    {.name = "filter",
                     .help = "The derivative time over the time constant of its filter.",
                     .fallback = 10.0,
                     .limits = {1, 1e4},
                     .isRare = true},
                    {.name = "gain_range",
                     .type = Range,
                     .help = "Of the diagram and the map.",
                     .automatic = "kc/20 to 4 kc",
                     .isRare = true,
                     .label = "gain range"},
                    {.name = "disturbance_range",
                     .type = Range,
                     .help = "Of the map.",
                     .automatic = "the slider's range",
                     .isRare = true,
                     .label = "map range"},
                    cycles},
        .run = runPid,
        .close = closePid};
}

} // namespace retort
