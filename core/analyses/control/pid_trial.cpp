#include "analyses/control/pid_trial.h"

#include "analyses/api/amount_text.h"
#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "control/operating_point.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int trialRows = 4000;
/// The shares of the usual setpoint step that are tried in turn.
constexpr std::array stepShares{1.0, 0.5, 0.2, 0.1, 0.03, 0.01, 1e-3, 1e-4};

/// That of the state which the output is, under its own name or another.
Range declaredRangeOf(const Model& model, const Setting& setting, int output) {
    for (int i = 0; i < model.stateCount(); ++i) {
        if (model.outputs()[i].node == model.outputs()[output].node) {
            return setting.bounds[i];
        }
    }
    return {};
}

std::string titleOf(const PidLaw& law) {
    return std::string("P") + (law.integralTime ? "I" : "") + (law.derivativeTime ? "D" : "");
}

class Trial {
public:
    Trial(const Request& request, const PidLaw& law, const std::optional<SteadyState>& rest)
        : request_(request), law_(law), start_(rest ? rest->states : request.setting.initial), startsAtRest_(rest),
          upset_(request.options.find<NamedValues>("disturbance").value_or(NamedValues())),
          measured_(request.model->outputs()[law_.measured]) {
        if (upset_.contains(request.options.get<std::string>("manipulated"))) {
            throw request.options.error("disturbance", "the handle cannot be the disturbance too");
        }
        const double start = outputsAt(*request.model, request.setting.parameters, start_)[law_.measured];
        const double width = measuredRange().width();
        const double usual =
            0.01 * (law_.setpoint == 0 ? std::min(1.0, width) : std::min(std::abs(law_.setpoint), 10 * width));
        startsAtSetpoint_ = std::abs(start - law_.setpoint) < 0.1 * usual;
        const std::optional<double> step = request.options.find<double>("setpoint_step");
        step_ = !step && upset_.empty() && startsAtSetpoint_ ? feasibleStep(usual) : step.value_or(0);
        setpoint_ = law_.setpoint + step_;
        std::vector<std::pair<std::string, Variant>> variants = variantsOf();
        until_ = request.options.find<double>("until").value_or(usualSpan(variants));
        for (auto& [label, variant] : variants) {
            runs_.push_back(runUntil(until_, label, std::move(variant)));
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
        if (stateDistance(request_.setting, start_, request_.setting.initial) > 1e-3) {
            result.findings.push_back("The trial starts from the steady state " +
                                      statesText(*request_.model, request_.setting.parameters, start_) + ".");
        }
        result.chosen["setpoint_step"] = step_;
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
        warnOfHandle(extentOf(*figure.panels.back().series.back().y), result.warnings);
        result.figures.push_back(std::move(figure));
    }

private:
    Range measuredRange() const { return declaredRangeOf(*request_.model, request_.setting, law_.measured); }

    LabelledRun runUntil(double until, const std::string& label, Variant variant) const {
        return runOf(request_, label, std::move(variant),
                     {.until = until,
                      .times = toValues(Vector::LinSpaced(trialRows, 0, until).cwiseMin(until)),
                      .relativeTolerance = 1e-9});
    }

    Variant loopWith(PidLaw law, double setpoint) const {
        law.setpoint = setpoint;
        return loopStartingAt(request_, law, start_, upset_);
    }

    /// Whether the loop settles at a setpoint, with the measurement and the manipulated variable in range all the way.
    bool canFollow(double setpoint, Range manipulated) const {
        const Variant loop = loopWith(law_, setpoint);
        const LabelledRun run = runUntil(usualSpan({{"", loop}}), "", loop);
        const auto keeps = [&](const std::string& name, Range range) {
            return range.unitedWith(extentOf(run.run.path.outputs[indexOfName(loop.model->outputs(), name)])) == range;
        };
        const int output = indexOfName(loop.model->outputs(), measured_.name);
        if (!keeps(measured_.name, measuredRange()) ||
            !keeps(request_.options.get<std::string>("manipulated"), manipulated)) {
            return false;
        }
        const double offset = performanceOf(run.run, output, setpoint, endOf(run, output), std::nullopt).offset;
        return law_.integralTime ? std::abs(offset) < 0.01 * std::abs(setpoint - law_.setpoint) : !std::isnan(offset);
    }

    /// The largest step up to the usual one, and upwards if possible, that the loop can follow. If it can follow none,
    /// the largest that starts within the ranges.
    double feasibleStep(double usual) const {
        const double bias = request_.setting.parameters[law_.handle];
        Range manipulated = request_.model->parameters()[law_.handle].range.value_or(Range());
        manipulated = law_.limits == Range() && manipulated.contains(bias) ? manipulated : Range();
        std::vector<double> steps;
        for (const double share : stepShares) {
            for (const double step : {roundedTo(share * usual, 1), -roundedTo(share * usual, 1)}) {
                // The setpoint leaves room for an overshoot, and the proportional action comes at once.
                if (measuredRange().contains(law_.setpoint + 2 * step) &&
                    manipulated.contains(bias + (law_.isDirect ? -step : step) * law_.gain)) {
                    steps.push_back(step);
                }
            }
        }
        if (steps.empty()) {
            return roundedTo(usual, 1);
        }
        if (spectrumOf(loopWith(law_, law_.setpoint)).unstableCount() > 0) {
            return steps.front();
        }
        const auto found =
            std::ranges::find_if(steps, [&](double step) { return canFollow(law_.setpoint + step, manipulated); });
        return found == steps.end() ? steps.front() : *found;
    }

    std::vector<std::pair<std::string, Variant>> variantsOf() const {
        NamedValues values = upset_;
        values.merge(NamedValues(request_.options.get<NamedValues>("set")));
        Setting open = request_.model->setting(values);
        open.initial = start_;
        std::vector<std::pair<std::string, Variant>> variants{{"open loop", {request_.model, open}}};
        std::array<PidLaw, 3> laws{law_, law_, law_};
        laws[0].integralTime = laws[0].derivativeTime = laws[1].derivativeTime = std::nullopt;
        for (const PidLaw& law : laws) {
            if (titleOf(law) != variants.back().first) {
                variants.emplace_back(titleOf(law), loopWith(law, setpoint_));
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

    void warnOfHandle(Range used, Warnings& warnings) const {
        const Parameter& handle = request_.model->parameters()[law_.handle];
        const Range usual = handle.range.value_or(Range());
        if (law_.limits == Range() && (used.low < usual.low || used.high > usual.high)) {
            warnings.push_back("the controller asks for " +
                               quantityText(handle.name, used.low < usual.low ? used.low : used.high, handle.unit, 3) +
                               ", outside its range of " + briefNumber(usual.low) + " to " + briefNumber(usual.high) +
                               "; if the plant cannot follow, give 'limits'");
        }
    }

    std::string upsetText() const {
        NameList parts;
        for (const auto& [name, value] : upset_) {
            parts.push_back("a step to " + quantityText(name, value, ""));
        }
        if (step_ != 0 || (startsAtRest_ && !startsAtSetpoint_)) {
            const bool isSlight = step_ != 0 && std::abs(step_) < 1e-4 * std::abs(setpoint_);
            parts.push_back("a step of the setpoint " +
                            (isSlight ? "by " + briefNumber(step_) : "to " + briefNumber(setpoint_)));
        }
        if (!startsAtRest_ || parts.empty()) {
            parts.insert(parts.begin(), startsAtRest_ ? "the start" : "a start away from any steady state");
        }
        return listed(parts);
    }

    std::string sentenceOf(const LabelledRun& run, const LoopPerformance& performance) const {
        if (run.run.failure) {
            return " fails: " + run.run.failure->message + ".";
        }
        if (std::isnan(performance.offset)) {
            return " has not settled by " + quantityText("t", until_, request_.timeUnit) + ".";
        }
        const auto amount = [](double value, const std::string& unit) { return amountText(value, unit, 3); };
        const std::string settling = performance.settlingTime == 0
                                         ? " is settled from the start,"
                                         : " settles in " + amount(performance.settlingTime, request_.timeUnit);
        return settling + " with " +
               (performance.offset == 0 ? "no offset" : "an offset of " + amount(performance.offset, measured_.unit)) +
               "; " +
               (performance.overshoot > 1e-3 ? "overshoot " + percent(performance.overshoot, 2)
                                             : "peak error " + amount(performance.peakError, measured_.unit)) +
               ", IAE " + briefNumber(performance.absoluteError, 3) + ".";
    }

    /// An open loop that runs far away would flatten the others.
    static void fitToClosedLoops(Panel& panel) {
        Range closed = emptyRange;
        for (const Series& series : std::span(panel.series).subspan(1)) {
            const Range own = extentOf(*series.y);
            closed = closed.unitedWith(own);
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
    std::vector<double> start_;
    bool startsAtRest_ = false;
    bool startsAtSetpoint_ = false;
    NamedValues upset_;
    const Variable& measured_;
    double step_ = 0;
    double setpoint_ = 0;
    double until_ = 0;
    std::vector<LabelledRun> runs_;
};

} // namespace

PidLoop pidLoopOf(const Request& request, const PidLaw& law, NamedValues values) {
    values.merge(NamedValues(request.options.get<NamedValues>("set")));
    ModelDraft draft(request.source, *request.model, values);
    const PidNames names = addPid(draft, *request.model, request.model->setting(values), law, request.timeUnit);
    return {law, draft.text(), names};
}

Variant loopStartingAt(const Request& request, const PidLaw& law, const std::vector<double>& states,
                       const NamedValues& values) {
    NamedValues starts;
    for (int i = 0; i < sizeOf(states); ++i) {
        starts[request.model->states()[i].name] = states[i];
    }
    Variant loop = loopOf(request, pidLoopOf(request, law, starts).text, values);
    loop.setting.initial = loop.model->setting().initial;
    return loop;
}

Spectrum spectrumOf(const Variant& variant) {
    return findCoordinates(*variant.model, variant.setting, {}).size() == 0
               ? Spectrum()
               : SteadySystem(*variant.model, variant.setting, {}).spectrum();
}

double addTrial(Result& result, const Request& request, const PidLaw& law, const std::optional<SteadyState>& rest) {
    const Trial trial(request, law, rest);
    trial.report(result);
    return trial.until();
}

} // namespace retort
