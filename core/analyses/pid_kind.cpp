#include "analyses/catalogue.h"
#include "analyses/data_figures.h"
#include "analyses/design_views.h"
#include "analyses/shared_parts.h"
#include "control/operating_point.h"
#include "control/pid.h"
#include "control/step_response.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int evenRows = 4000;

struct PidLoop {
    PidLaw law;
    std::string text;
    PidNames names;
};

PidLoop pidLoopOf(const Request& request, const PidLaw& law) {
    ModelDraft draft(request.source, *request.model, request.options.get<NamedValues>("set"));
    const PidNames names = addPid(draft, *request.model, request.setting, law, request.timeUnit);
    return {law, draft.text(), names};
}

std::string titleOf(const PidLaw& law) {
    return std::string("P") + (law.integralTime ? "I" : "") + (law.derivativeTime ? "D" : "");
}

/// The linearisation at the initial values.
Spectrum spectrumOf(const Variant& variant) {
    return findCoordinates(*variant.model, variant.setting, {}).size() == 0
               ? Spectrum()
               : SteadySystem(*variant.model, variant.setting, {}).spectrum();
}

void tuneBySimc(const Request& request, const std::optional<SteadyState>& start, PidLaw& law) {
    Setting setting = request.setting;
    setting.initial = start.value_or(SteadyState{setting.initial}).states;
    const double bias = setting.parameters[law.handle];
    const StepResponse response = start && start->spectrum.isStable()
                                      ? simulatedStep(*request.model, setting, law.handle,
                                                      bias == 0 ? 1e-3 : 1e-3 * bias, law.measured, {}, request.monitor)
                                      : StepResponse{.refusal = "there is no stable steady state to start from"};
    if (!response.refusal.empty() || !(byTangent(response).timeConstant > 0)) {
        throw request.options.error("kc", "give the gain 'kc', since a step test finds none: " + response.refusal);
    }
    const LagModel model = byLeastSquares(response);
    const std::vector<Tuning> tunings = tuningsOf(model, std::max(model.deadTime, model.timeConstant / 5));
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
    return law;
}

Range gainRangeOf(const Request& request, const PidLaw& law) {
    return request.options.range("gain_range").value_or(Range{law.gain / 20, 4 * law.gain});
}

ClosedLoop close(const Request& request) {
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

/// The same upset under no control, and under each part of the controller.
class Trial {
public:
    Trial(const Request& request, const PidLoop& loop)
        : request_(request), law_(loop.law),
          upset_(request.options.find<NamedValues>("disturbance").value_or(NamedValues())),
          measured_(request.model->outputs()[law_.measured]) {
        if (upset_.contains(request.options.get<std::string>("manipulated"))) {
            throw request.options.error("disturbance", "the handle cannot be the disturbance too");
        }
        const double start =
            outputsAt(*request.model, request.setting.parameters, request.setting.initial)[law_.measured];
        const double small = law_.setpoint == 0 ? 0.01 : roundedTo(0.01 * std::abs(law_.setpoint), 1);
        const bool isAtRest = upset_.empty() && std::abs(start - law_.setpoint) < 0.1 * small;
        setpoint_ = law_.setpoint + request.options.find<double>("setpoint_step").value_or(isAtRest ? small : 0);
        std::vector<std::pair<std::string, Variant>> variants = variantsOf();
        until_ = request.options.find<double>("until").value_or(usualSpan(variants));
        for (auto& [label, variant] : variants) {
            runs_.push_back(runOf(request, label, std::move(variant),
                                  {.until = until_,
                                   .times = toValues(Vector::LinSpaced(evenRows, 0, until_).cwiseMin(until_)),
                                   .relativeTolerance = 1e-9}));
        }
    }

    double until() const { return until_; }

    void report(Result& result) const {
        std::vector<LoopPerformance> all;
        for (const LabelledRun& run : runs_) {
            const int output = indexOfName(run.variant.model->outputs(), measured_.name);
            all.push_back(
                performanceOf(run.run, output, setpoint_, endOf(run, output), request_.options.find<double>("band")));
            const std::string sentence = run.label + sentenceOf(run, all.back());
            if (&run == &runs_.back()) {
                result.summary = "After " + upsetText() + ", " + sentence;
            } else {
                result.findings.push_back(capitalised(sentence));
            }
        }
        const LoopPerformance& last = all.back();
        result.values = {{"offset", last.offset},
                         {"overshoot", last.overshoot},
                         {"settling_time", last.settlingTime},
                         {"iae", last.absoluteError}};
        result.tables.push_back({"performance",
                                 {columnOf<Texts>("controller", "", runs_, &LabelledRun::label),
                                  columnOf("offset", measured_.unit, all, &LoopPerformance::offset),
                                  columnOf("peak_error", measured_.unit, all, &LoopPerformance::peakError),
                                  columnOf("overshoot", "", all, &LoopPerformance::overshoot),
                                  columnOf("settling_time", request_.timeUnit, all, &LoopPerformance::settlingTime),
                                  columnOf("iae", "", all, &LoopPerformance::absoluteError)}});
        const NameList show{measured_.name, request_.options.get<std::string>("manipulated")};
        Figure figure = runsFigure("response", "Response", request_.timeUnit, show, runs_);
        figure.panels.front().series.push_back(levelAt({setpoint_}, "setpoint"));
        fitToClosedLoops(figure.panels.front());
        result.figures.push_back(std::move(figure));
    }

private:
    std::vector<std::pair<std::string, Variant>> variantsOf() const {
        NamedValues values = upset_;
        values.merge(NamedValues(request_.options.get<NamedValues>("set")));
        Setting open = request_.model->setting(values);
        open.initial = request_.setting.initial;
        std::vector<std::pair<std::string, Variant>> variants{{"open loop", {request_.model, open}}};
        std::array<PidLaw, 3> laws{law_, law_, law_};
        laws[0].integralTime = laws[0].derivativeTime = laws[1].derivativeTime = std::nullopt;
        for (const PidLaw& law : laws) {
            if (titleOf(law) != variants.back().first) {
                const PidLoop loop = pidLoopOf(request_, law);
                values = upset_;
                values[loop.names.setpoint] = setpoint_;
                Variant variant = loopOf(request_, loop.text, values);
                // The upset comes after the start, so the start does not follow it.
                variant.setting.initial = variant.model->setting().initial;
                variants.emplace_back(titleOf(law), std::move(variant));
            }
        }
        return variants;
    }

    static double usualSpan(const std::vector<std::pair<std::string, Variant>>& variants) {
        const double own = settlingSpan(spectrumOf(variants.back().second));
        double span = own;
        for (const auto& [label, variant] : variants) {
            span = std::fmax(span, std::fmin(2 * own, settlingSpan(spectrumOf(variant))));
        }
        return std::isnan(span) ? 10 : roundedTo(span, 2);
    }

    /// The output at the stable steady state that the run has come near; NaN if there is none.
    double endOf(const LabelledRun& run, int output) const {
        Setting setting = run.variant.setting;
        for (int i = 0; i < sizeOf(setting.initial); ++i) {
            setting.initial[i] = run.run.path.outputs[i].back();
        }
        const std::optional<SteadyState> end =
            run.run.failure ? std::nullopt : operatingPoint(*run.variant.model, setting, request_.monitor);
        return end && end->spectrum.unstableCount() == 0
                   ? outputsAt(*run.variant.model, setting.parameters, end->states)[output]
                   : notANumber;
    }

    std::string upsetText() const {
        NameList parts;
        for (const auto& [name, value] : upset_) {
            parts.push_back("a step to " + quantityText(name, value, ""));
        }
        if (setpoint_ != law_.setpoint) {
            parts.push_back("a step of the setpoint to " + briefNumber(setpoint_));
        }
        return parts.empty() ? "the start" : listed(parts);
    }

    std::string sentenceOf(const LabelledRun& run, const LoopPerformance& performance) const {
        if (run.run.failure) {
            return " fails: " + run.run.failure->message + ".";
        }
        if (std::isnan(performance.offset)) {
            return " has not settled by " + quantityText("t", until_, request_.timeUnit) + ".";
        }
        const auto amount = [](double value, const std::string& unit) {
            return briefNumber(value, 3) + (unit.empty() ? "" : " " + unit);
        };
        return " settles in " + amount(performance.settlingTime, request_.timeUnit) + " with " +
               (performance.offset == 0 ? "no offset" : "an offset of " + amount(performance.offset, measured_.unit)) +
               "; " +
               (performance.overshoot > 1e-3 ? "overshoot " + percent(performance.overshoot, 2)
                                             : "peak error " + amount(performance.peakError, measured_.unit)) +
               ", IAE " + briefNumber(performance.absoluteError, 3) + ".";
    }

    /// An open loop that runs far away would flatten the others.
    static void fitToClosedLoops(Panel& panel) {
        Range closed{infinity, -infinity};
        for (const Series& series : std::span(panel.series).subspan(1)) {
            const Range own = extentOf(*series.y);
            closed = {std::min(closed.low, own.low), std::max(closed.high, own.high)};
        }
        const Range open = extentOf(*panel.series.front().y);
        const Range shown{std::clamp(open.low, closed.at(-1), closed.low),
                          std::clamp(open.high, closed.high, closed.at(2))};
        if (closed.width() > 0 && open.width() > shown.width()) {
            panel.y.range = {shown.at(-0.05), shown.at(1.05)};
        }
    }

    const Request& request_;
    PidLaw law_;
    NamedValues upset_;
    const Variable& measured_;
    double setpoint_ = 0;
    double until_ = 0;
    std::vector<LabelledRun> runs_;
};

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
    result.findings.push_back("The figure " + inQuotes(map.title) + " follows these points as " + name + " changes.");
}

Result run(const Request& request) {
    ClosedLoop closed = close(request);
    const auto loop = std::any_cast<PidLoop>(closed.detail);
    const PidLaw& law = loop.law;
    const Trial trial(request, loop);
    Result result{.linkage = Linkage{.tiles = {"response", "gain"}},
                  .chosen = {{"kc", law.gain},
                             {"setpoint", law.setpoint},
                             {"until", trial.until()},
                             {"action", std::string(law.isDirect ? "direct" : "reverse")}}};
    trial.report(result);
    result.values.insert(result.values.end(), {{"kc", law.gain},
                                               {"ti", law.integralTime.value_or(notANumber)},
                                               {"td", law.derivativeTime.value_or(notANumber)}});
    if (law.integralTime) {
        result.chosen["ti"] = *law.integralTime;
    }
    if (const double bias = request.setting.parameters[law.handle]; !law.limits.contains(bias)) {
        result.warnings.push_back("the handle's own value, " + briefNumber(bias) + ", is outside its 'limits'");
    }
    if (loop.names.gain != "Kc") {
        result.findings.push_back("The model has a Kc of its own, so this loop's gain is " + loop.names.gain + ".");
    }
    closed.desk["until"] = trial.until();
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
        .run = run,
        .close = close};
}

} // namespace retort
