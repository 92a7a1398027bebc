#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/control/design_views.h"
#include "analyses/control/pid_trial.h"
#include "control/operating_point.h"
#include "control/tuning.h"
#include "support/text.h"

#include <utility>

namespace retort {
namespace {

/// The steady state from which the plant is controlled. It is sought only if it is needed.
class PlantStart {
public:
    explicit PlantStart(const Request& request) : request_(request) {}

    const std::optional<SteadyState>& rest() {
        if (!std::exchange(isSought_, true)) {
            rest_ = operatingPoint(*request_.model, request_.setting, request_.monitor);
        }
        return rest_;
    }

    /// The initial values, if there is no steady state.
    std::vector<double> states() { return rest().value_or(SteadyState{request_.setting.initial}).states; }

private:
    const Request& request_;
    bool isSought_ = false;
    std::optional<SteadyState> rest_;
};

struct SimcSettings {
    double gain = notANumber;
    std::optional<double> integralTime;
    std::string refusal;
};

/// The PI that a step test with its default step offers.
SimcSettings simcSettingsOf(const Request& request, PlantStart& start, const PidLaw& law) {
    if (!start.rest().value_or(SteadyState()).spectrum.isStable()) {
        return {.refusal = "there is no stable steady state to start from"};
    }
    Setting setting = request.setting;
    setting.initial = start.states();
    const StepResponse response =
        linearStep(*request.model, setting, law.handle, law.measured, request.monitor).response;
    if (!response.refusal.empty() || !(byTangent(response).timeConstant > 0)) {
        return {.refusal = response.refusal.empty() ? "its response shows no time constant" : response.refusal};
    }
    const StabilityTest isStable =
        withGainMargin(linearisedTest(*request.model, setting, law.handle, law.measured, response));
    for (const Tuning& tuning : tuningsOf(byTangent(response), std::nullopt, isStable).offered) {
        if (tuning.rule == "simc" && tuning.controller == "PI") {
            return {roundedTo(tuning.gain, 3), roundedTo(tuning.integralTime, 3)};
        }
    }
    return {.refusal = "the loop is unstable with SIMC's settings"};
}

/// Under the wrong action a real eigenvalue moves to the right.
bool needsDirectAction(const Request& request, PlantStart& start, PidLaw law) {
    const auto troubleOf = [&](bool isDirect) {
        law.isDirect = isDirect;
        const Spectrum spectrum = spectrumOf(loopStartingAt(request, law, start.states()));
        std::complex<double> determinant = 1;
        for (const std::complex<double> value : spectrum.eigenvalues) {
            determinant *= -value;
        }
        return -determinant.real();
    };
    law.limits = {};
    return troubleOf(true) < troubleOf(false);
}

/// The loop's steady state that the plant's turns into as the setpoint moves to the law's. The one that is merely
/// nearest may lie on another branch.
std::optional<SteadyState> restOfLoop(const Request& request, PlantStart& start, PidLaw law) {
    constexpr int stages = 8;
    const double to = law.setpoint;
    const double from = outputsAt(*request.model, request.setting.parameters, start.states())[law.measured];
    const bool moves = start.rest() && std::abs(to - from) > 1e-3 * std::abs(to);
    std::optional<SteadyState> rest;
    for (int stage = moves ? 1 : stages; stage <= stages; ++stage) {
        law.setpoint = stage == stages ? to : std::lerp(from, to, 1.0 * stage / stages);
        Variant loop = loopStartingAt(request, law, start.states());
        loop.setting.initial = rest ? rest->states : loop.setting.initial;
        rest = operatingPoint(*loop.model, loop.setting, request.monitor);
    }
    return rest;
}

/// Empty if the loop is stable at its steady state.
std::string instabilityOf(const Request& request, PlantStart& start, const PidLaw& law) {
    const std::optional<SteadyState> rest = restOfLoop(request, start, law);
    if (!rest) {
        return "has no steady state that was found within the states' ranges";
    }
    return rest->spectrum.unstableCount() == 0
               ? ""
               : "is unstable at " + statesText(*request.model, request.setting.parameters, rest->states);
}

PidLaw lawOf(const Request& request, PlantStart& start) {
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
    const std::optional<double> setpoint = options.find<double>("setpoint");
    law.setpoint =
        setpoint ? *setpoint
                 : roundedTo(outputsAt(*request.model, request.setting.parameters, start.states())[law.measured], 10);
    const bool tunesGain = !options.find<double>("kc");
    const bool tunesIntegral = !options.find<double>("ti") && (tunesGain || options.get<bool>("tune_ti"));
    if (tunesGain || tunesIntegral) {
        const SimcSettings simc = simcSettingsOf(request, start, law);
        if (tunesGain && !simc.refusal.empty()) {
            throw options.error("kc", "give the gain 'kc', since a step test finds none: " + simc.refusal);
        }
        law.gain = tunesGain ? simc.gain : law.gain;
        law.integralTime = tunesIntegral ? simc.integralTime : law.integralTime;
    }
    law.isDirect = options.find<std::string>("action") ? options.get<std::string>("action") == "direct"
                                                       : needsDirectAction(request, start, law);
    if (const std::string fault = tunesGain ? instabilityOf(request, start, law) : ""; !fault.empty()) {
        throw options.error("kc",
                            "give the gain 'kc', since with SIMC's, " + briefNumber(law.gain) + ", the loop " + fault);
    }
    return law;
}

Range gainRangeOf(const Request& request, const PidLaw& law) {
    return request.options.range("gain_range").value_or(Range{law.gain / 20, 4 * law.gain});
}

ClosedLoop closedLoopOf(const Request& request, PlantStart& start) {
    const PidLoop loop = pidLoopOf(request, lawOf(request, start));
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

ClosedLoop closePid(const Request& request) {
    PlantStart start(request);
    return closedLoopOf(request, start);
}

/// The loop at its own steady state, with the gain in `gains` that is nearest to the law's.
Variant loopAtRest(const Request& request, PlantStart& start, PidLaw law, Range gains) {
    law.gain = std::clamp(law.gain, gains.low, gains.high);
    Variant loop = loopStartingAt(request, law, start.states());
    if (const std::optional<SteadyState> rest = restOfLoop(request, start, law)) {
        // A state that rests at zero, as the integral may, has only rounding for a value, and that is no size.
        for (int i = 0; i < sizeOf(rest->states); ++i) {
            if (std::abs(rest->states[i] - loop.setting.initial[i]) > 1e-5 * loop.setting.typicalSize(i)) {
                loop.setting.initial[i] = rest->states[i];
            }
        }
    }
    return loop;
}

void addTuningViews(Result& result, const Request& request, PlantStart& start, const PidLoop& loop) {
    const Options& options = request.options;
    const Range gains = gainRangeOf(request, loop.law);
    const Variant closed = loopAtRest(request, start, loop.law, gains);
    DiagramView view = diagramView(request, closed,
                                   {"gain",
                                    "Diagram in the gain",
                                    loop.names.gain,
                                    gains,
                                    {options.get<std::string>("measured")},
                                    options.get<bool>("cycles"),
                                    true});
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
    result.findings.push_back("The figure " + inQuotes(map.title) +
                              " maps the stability of all the loop's steady states as " + name + " changes too.");
}

Result runPid(const Request& request) {
    PlantStart start(request);
    ClosedLoop closed = closedLoopOf(request, start);
    const auto loop = std::any_cast<PidLoop>(closed.detail);
    const PidLaw& law = loop.law;
    Result result{.linkage = Linkage{.tiles = {"response", "gain"}},
                  .chosen = {{"kc", law.gain},
                             {"setpoint", law.setpoint},
                             {"action", std::string(law.isDirect ? "direct" : "reverse")}}};
    const double until = addTrial(result, request, law, start.rest());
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
    if (const std::string fault = instabilityOf(request, start, law); !fault.empty()) {
        result.warnings.push_back(
            "the closed loop " + fault +
            (needsDirectAction(request, start, law) == law.isDirect ? "" : "; its 'action' seems the wrong way round"));
    }
    const bool hasOwnIntegral = request.options.find<double>("ti").has_value();
    if (!request.options.find<double>("kc")) {
        result.findings.push_back(
            "The settings are SIMC's, by the tangent of a small step: Kc = " + briefNumber(law.gain) +
            (hasOwnIntegral ? "" : " and Ti = " + briefNumber(law.integralTime.value_or(0))) + ".");
    } else if (!hasOwnIntegral && request.options.get<bool>("tune_ti")) {
        result.findings.push_back(law.integralTime
                                      ? "The integral time is SIMC's: Ti = " + briefNumber(*law.integralTime) + "."
                                      : "A step test finds no integral time; give 'ti' for integral action.");
    }
    if (loop.names.gain != "Kc") {
        result.findings.push_back("The model has a Kc of its own, so this loop's gain is " + loop.names.gain + ".");
    }
    closed.page["until"] = until;
    offerLoop(result, closed);
    if (request.publish) {
        request.publish(result);
    }
    addTuningViews(result, request, start, loop);
    return result;
}

/// Without `kc` the controller is SIMC's PI, and with `kc` alone it is a P controller. Whoever changes only the gain
/// keeps the PI.
OptionSpec keepingIntegralTime(OptionSpec spec) {
    spec.onEdit = [](OptionValues& edited, const OptionContext& before) {
        if (!edited.contains("kc") || edited.contains("ti")) {
            edited.erase("tune_ti");
        } else if (!before.values.contains("kc")) {
            edited["tune_ti"] = true;
        }
    };
    return spec;
}

} // namespace

AnalysisKind pidKind() {
    OptionSpec until = untilOption();
    until.first = nullptr;
    until.automatic = "to suit the loop";
    OptionSpec cycles = cyclesOption();
    cycles.fallback = false;
    cycles.group = OptionGroup::Advanced;
    return {
        .name = "pid",
        .title = "PID",
        .help = "Closes a loop with a P, PI or PID controller, tries it, and maps its stability in the gain.",
        .options =
            {setOption(),
             handleOption(),
             measuredOption(),
             {.name = "setpoint", .help = "Where the measurement should be.", .automatic = "its steady value"},
             {.name = "action",
              .type = item::choice,
              .help = "Under direct action the handle rises with the measurement.",
              .automatic = "as the model needs",
              .words = {"direct", "reverse"}},
             keepingIntegralTime(gainOption("kc", "The gain, `Kc` in the closed loop.", "SIMC's PI")),
             keepingIntegralTime(
                 gainOption("ti", "The integral time, `Ti`; 0 is none.", "SIMC's without `kc`, else none", {0, 1e100})),
             gainOption("td", "The derivative time, `Td`, which acts on the measurement alone; 0 is none.", "none",
                        {0, 1e100}),
             {.name = "limits",
              .type = item::range,
              .help = "Of the actuator. The integral is wound back while it is at one.",
              .automatic = "none"},
             {.name = "disturbance",
              .type = tableOf(NameSource::Parameters, item::number),
              .help = "The values to which parameters step in the trial. The first is also mapped against the gain.",
              .automatic = "none"},
             {.name = "setpoint_step",
              .label = "setpoint step",
              .help = "How far the setpoint steps in the trial.",
              .automatic = "up to 1 % if all else is at rest"},
             until,
             {.name = "tune_ti",
              .label = "automatic Ti",
              .type = item::flag,
              .help =
                  "Keeps SIMC's integral time when `kc` is given and `ti` is not. Typing a gain in the window sets it.",
              .fallback = false,
              .group = OptionGroup::Advanced},
             {.name = "band",
              .help = "The measurement has settled this near to its end.",
              .automatic = "2 % of its greatest distance",
              .limits = {1e-100, 1e100},
              .group = OptionGroup::Advanced},
             {.name = "filter",
              .help = "The derivative time over the time constant of its filter.",
              .fallback = usualFilterRatio,
              .limits = {1, 1e4},
              .group = OptionGroup::Advanced},
             {.name = "gain_range",
              .label = "gain range",
              .type = item::range,
              .help = "Of the diagram and the map.",
              .automatic = "kc/20 to 4 kc",
              .group = OptionGroup::Advanced},
             {.name = "disturbance_range",
              .label = "map range",
              .type = item::range,
              .help = "Of the map.",
              .automatic = "the slider's range",
              .group = OptionGroup::Advanced},
             cycles},
        .run = runPid,
        .close = closePid};
}

} // namespace retort
