#include "analyses/pid_trial.h"

#include "analyses/amount_text.h"
#include "analyses/data_figures.h"
#include "analyses/shared_parts.h"
#include "control/operating_point.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int trialRows = 4000;
/// Initial values this near to a steady state, in their own sizes, are taken to mean it.
constexpr double roughStart = 0.1;

std::string titleOf(const PidLaw& law) {
    return std::string("P") + (law.integralTime ? "I" : "") + (law.derivativeTime ? "D" : "");
}

class Trial {
public:
    Trial(const Request& request, const PidLaw& law)
        : request_(request), law_(law), start_(request.setting.initial),
          upset_(request.options.find<NamedValues>("disturbance").value_or(NamedValues())),
          measured_(request.model->outputs()[law_.measured]) {
        if (upset_.contains(request.options.get<std::string>("manipulated"))) {
            throw request.options.error("disturbance", "the handle cannot be the disturbance too");
        }
        const std::optional<SteadyState> rest = operatingPoint(*request.model, request.setting, request.monitor);
        startsAtRest_ = rest && stateDistance(request.setting, rest->states, start_) < roughStart;
        start_ = startsAtRest_ ? rest->states : start_;
        const double start = outputsAt(*request.model, request.setting.parameters, start_)[law_.measured];
        const double small = law_.setpoint == 0 ? 0.01 : roundedTo(0.01 * std::abs(law_.setpoint), 1);
        const bool isAtRest = upset_.empty() && std::abs(start - law_.setpoint) < 0.1 * small;
        setpoint_ = law_.setpoint + request.options.find<double>("setpoint_step").value_or(isAtRest ? small : 0);
        std::vector<std::pair<std::string, Variant>> variants = variantsOf();
        until_ = request.options.find<double>("until").value_or(usualSpan(variants));
        for (auto& [label, variant] : variants) {
            runs_.push_back(runOf(request, label, std::move(variant),
                                  {.until = until_,
                                   .times = toValues(Vector::LinSpaced(trialRows, 0, until_).cwiseMin(until_)),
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
        warnOfHandle(extentOf(*figure.panels.back().series.back().y), result.warnings);
        result.figures.push_back(std::move(figure));
    }

private:
    std::vector<std::pair<std::string, Variant>> variantsOf() const {
        NamedValues values = upset_;
        values.merge(NamedValues(request_.options.get<NamedValues>("set")));
        Setting open = request_.model->setting(values);
        open.initial = start_;
        NamedValues starts;
        for (int i = 0; i < sizeOf(start_); ++i) {
            starts[request_.model->states()[i].name] = start_[i];
        }
        std::vector<std::pair<std::string, Variant>> variants{{"open loop", {request_.model, open}}};
        std::array<PidLaw, 3> laws{law_, law_, law_};
        laws[0].integralTime = laws[0].derivativeTime = laws[1].derivativeTime = std::nullopt;
        for (const PidLaw& law : laws) {
            if (titleOf(law) != variants.back().first) {
                const PidLoop loop = pidLoopOf(request_, law, starts);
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

    void warnOfHandle(Range used, std::vector<std::string>& warnings) const {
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
        if (setpoint_ != law_.setpoint) {
            parts.push_back("a step of the setpoint to " + briefNumber(setpoint_));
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
    NamedValues upset_;
    const Variable& measured_;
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

Spectrum spectrumOf(const Variant& variant) {
    return findCoordinates(*variant.model, variant.setting, {}).size() == 0
               ? Spectrum()
               : SteadySystem(*variant.model, variant.setting, {}).spectrum();
}

double addTrial(Result& result, const Request& request, const PidLaw& law) {
    const Trial trial(request, law);
    trial.report(result);
    return trial.until();
}

} // namespace retort
