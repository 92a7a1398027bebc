#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/control/design_views.h"
#include "control/operating_point.h"
#include "control/washout.h"
#include "dynamics/branches/hopf.h"
#include "dynamics/branches/steady_diagram.h"
#include "support/text.h"

namespace retort {
namespace {

struct WashoutLoop {
    WashoutLaw law;
    std::string text;
    std::string cubicName;
    std::vector<HopfGain> gains; ///< For `hopf_at`.
    std::optional<SteadyState> start;
};

void write(const Request& request, WashoutLoop& loop) {
    ModelDraft draft(request.source, *request.model, request.options.get<NamedValues>("set"));
    loop.cubicName = addWashout(draft, *request.model, request.setting, loop.law);
    loop.text = draft.text();
}

Range rangeOf(const Request& request) {
    return request.options.range("range").value_or(
        rangeOrAround(request.model->parameters()[parameterIndex(request, "parameter")]));
}

/// With the first of them nearest to the set values.
std::vector<SpecialPoint> hopfPointsOf(const Request& request, const Variant& variant) {
    const int swept = indexOfName(variant.model->parameters(), request.options.get<std::string>("parameter"));
    std::vector<SpecialPoint> points = traceSteadyDiagram(*variant.model, variant.setting, {{swept, rangeOf(request)}},
                                                          request.monitor.withoutProgress())
                                           .points;
    request.monitor.throwIfCancelled();
    std::erase_if(points, [](const SpecialPoint& point) { return point.type != PointType::Hopf; });
    std::ranges::stable_sort(points, {}, [&](const SpecialPoint& point) {
        return stateDistance(variant.setting, point.states, variant.setting.initial) +
               std::abs(point.parameter - variant.setting.parameters[swept]) / rangeOf(request).width();
    });
    return points;
}

/// Where the feedback is to act: at `hopf_at`, or for static feedback at the plant's own Hopf point, or at the set
/// values.
Setting designPoint(const Request& request, const std::optional<SteadyState>& start) {
    Setting setting = request.setting;
    setting.initial = start.value_or(SteadyState{setting.initial}).states;
    if (const std::optional<double> place = request.options.find<double>("hopf_at")) {
        const Setting moved =
            request.model->withParameter(request.setting, parameterIndex(request, "parameter"), *place);
        setting.parameters = moved.parameters;
        // The operating point is the better guess, unless the parameter sets the initial values and their totals.
        setting.initial = moved.initial == request.setting.initial ? setting.initial : moved.initial;
        const std::optional<SteadyState> there = operatingPoint(*request.model, setting, request.monitor);
        if (!there) {
            throw request.options.error("hopf_at", "no steady state was found at 'hopf_at'");
        }
        setting.initial = there->states;
    } else if (!request.options.get<bool>("filter") && request.options.find<std::string>("parameter") &&
               request.options.find<double>("linear_gain").value_or(0) == 0) {
        if (const std::vector<SpecialPoint> points = hopfPointsOf(request, {request.model, request.setting});
            !points.empty()) {
            setting.parameters[parameterIndex(request, "parameter")] = points.front().parameter;
            setting.initial = points.front().states;
        }
    }
    return setting;
}

void checkWashout(const Request& request) {
    const Options& options = request.options;
    if (options.find<std::string>("parameter") == options.get<std::string>("manipulated")) {
        throw options.error("parameter", "the handle cannot be the diagram's parameter too");
    }
    if (options.find<double>("hopf_at") &&
        (!options.find<std::string>("parameter") || options.find<double>("linear_gain"))) {
        throw options.error("hopf_at", "'hopf_at' needs a 'parameter', and finds the 'linear_gain' itself");
    }
    if (options.find<double>("setpoint") && (options.get<bool>("filter") || options.find<double>("hopf_at"))) {
        throw options.error("setpoint",
                            "a 'setpoint' is for static feedback, with filter = false and without 'hopf_at'");
    }
}

ClosedLoop closeWashout(const Request& request) {
    const Options& options = request.options;
    const auto& measured = options.get<std::string>("measured");
    WashoutLoop loop{.law = {.handle = parameterIndex(request, "manipulated"),
                             .measured = indexOfName(request.model->outputs(), measured),
                             .linear = options.find<double>("linear_gain").value_or(0),
                             .quadratic = options.get<double>("quadratic_gain"),
                             .cubic = options.find<double>("cubic_gain").value_or(0)},
                     .start = operatingPoint(*request.model, request.setting, request.monitor)};
    const std::vector<std::complex<double>> poles = loop.start.value_or(SteadyState()).spectrum.eigenvalues;
    loop.law.rate = options.find<double>("rate").value_or(
        poles.empty() || poles.front() == 0.0 ? 1 : roundedTo(std::abs(poles.front()) / 10, 1));
    const Setting point = designPoint(request, loop.start);
    if (!options.get<bool>("filter")) {
        loop.law.setpoint =
            options.find<double>("setpoint")
                .value_or(outputsAt(*request.model, point.parameters, point.initial)[loop.law.measured]);
    }
    if (options.find<double>("hopf_at")) {
        loop.gains = gainsForHopf(*request.model, point, loop.law);
        if (loop.gains.empty()) {
            throw options.error("hopf_at", "no linear gain from " + inQuotes(measured) +
                                               " makes a Hopf point there; try another measurement, handle or rate");
        }
        loop.law.linear = loop.gains.front().gain;
    }
    write(request, loop);
    loopOf(request, loop.text);
    ClosedLoop closed{loop.text,
                      {{"diagram_y", measured}, {"show", NameList{measured, options.get<std::string>("manipulated")}}},
                      loop};
    if (const std::optional<std::string> parameter = options.find<std::string>("parameter")) {
        closed.page.insert(
            {{"parameter", *parameter}, {"range", NumberList{rangeOf(request).low, rangeOf(request).high}}});
    }
    return closed;
}

struct HopfRow : SpecialPoint {
    double criticalGain = notANumber;
    bool needsMore = true; ///< Supercritical above that gain, and not below.
    bool endsStability = false;
};

/// The Lyapunov coefficient is linear in the cubic gain, so two values give its zero.
std::vector<HopfRow> hopfRowsOf(const Request& request, WashoutLoop loop) {
    loop.law.cubic = 0;
    write(request, loop);
    const Variant plain = loopOf(request, loop.text);
    std::vector<HopfRow> rows;
    for (const SpecialPoint& point : hopfPointsOf(request, plain)) {
        Setting setting = plain.setting;
        setting.initial = point.states;
        setting.parameters[indexOfName(plain.model->parameters(), request.options.get<std::string>("parameter"))] =
            point.parameter;
        const auto coefficientAt = [&](double gain) {
            setting.parameters[indexOfName(plain.model->parameters(), loop.cubicName)] = gain;
            SteadySystem system(*plain.model, setting, {});
            return hopfNormalForm(system, point.frequency.value_or(1)).lyapunovCoefficient;
        };
        HopfRow& row = rows.emplace_back(HopfRow{point});
        const std::vector<std::complex<double>> poles = SteadySystem(*plain.model, setting, {}).spectrum().eigenvalues;
        row.endsStability =
            poles.front().imag() != 0 && (poles.size() == 2 || poles[2].real() < -1e-9 * std::abs(poles[2]));
        const double seen =
            outputsAt(*plain.model, setting.parameters,
                      point.states)[indexOfName(plain.model->outputs(), request.options.get<std::string>("measured"))];
        const double base = coefficientAt(0);
        const double slope = coefficientAt(1) - base;
        // Away from its setpoint, static feedback moves the point itself.
        if (std::abs(seen - loop.law.setpoint.value_or(seen)) <= 1e-7 * std::abs(seen) + 1e-12 &&
            std::abs(slope) > 1e-13 * std::abs(base)) {
            const double rough = -base / slope;
            row.criticalGain = base == 0 ? 0 : rough * base / (base - coefficientAt(rough));
            row.needsMore = slope < 0;
        }
    }
    std::ranges::stable_sort(rows, std::greater(), [&](const HopfRow& row) {
        const bool isPlaced = std::abs(row.parameter - request.options.find<double>("hopf_at").value_or(infinity)) <
                              1e-6 * rangeOf(request).width();
        return std::tuple(isPlaced, row.endsStability, row.criticality == Criticality::Subcritical);
    });
    return rows;
}

void addHopfPoints(Result& result, const Request& request, const WashoutLoop& loop) {
    const Parameter& parameter = request.model->parameters()[parameterIndex(request, "parameter")];
    const std::vector<HopfRow> rows = hopfRowsOf(request, loop);
    Table table{"hopf", {columnOf(parameter.name, parameter.unit, rows, &HopfRow::parameter)}};
    addStateColumns(table, *request.model, rows);
    table.columns.insert(
        table.columns.end(),
        {columnOf("frequency", perTime("rad", request.timeUnit), rows,
                  [](const HopfRow& row) { return row.frequency.value_or(notANumber); }),
         columnOf<Texts>("without_cubic", "", rows, [](const HopfRow& row) { return keyOf(row.criticality); }),
         columnOf("critical_cubic_gain", "", rows, &HopfRow::criticalGain),
         columnOf<Texts>("supercritical", "", rows, [](const HopfRow& row) {
             return std::isnan(row.criticalGain) ? "" : std::array{"below", "above"}.at(row.needsMore ? 1 : 0);
         })});
    result.tables.push_back(table);
    result.values.push_back({"critical_cubic_gain", rows.empty() ? notANumber : rows.front().criticalGain});
    if (rows.empty()) {
        result.summary = "The closed loop has no Hopf point in the range.";
        return;
    }
    const HopfRow& row = rows.front();
    const std::string place = "The Hopf point at " + quantityText(parameter.name, row.parameter, parameter.unit, 5);
    if (std::isnan(row.criticalGain)) {
        result.summary = place + " has no critical cubic gain: the gain does not reach it, or moves it as well.";
        return;
    }
    const bool isGentle = row.needsMore ? loop.law.cubic > row.criticalGain : loop.law.cubic < row.criticalGain;
    result.summary =
        place + " is supercritical for a cubic gain " + (row.needsMore ? "above " : "below ") +
        briefNumber(row.criticalGain, 5) + ". With " + briefNumber(loop.law.cubic) +
        (isGentle ? " the oscillation starts gently." : " it is subcritical, and the oscillation starts abruptly.");
    if (!isGentle && row.criticalGain != 0 && row.criticality == Criticality::Subcritical) {
        result.actions.push_back({"Use twice the critical gain", {{"cubic_gain", roundedTo(2 * row.criticalGain, 3)}}});
    }
}

void addWashoutRuns(Result& result, const Request& request, const WashoutLoop& loop) {
    std::vector<LabelledRun> runs;
    const Variant closed = loopOf(request, loop.text);
    const double span = settlingSpan(loop.start.value_or(SteadyState()).spectrum);
    const double until = request.options.find<double>("until").value_or(std::isnan(span) ? 10 : roundedTo(3 * span, 1));
    for (Variant variant : {Variant{request.model, request.setting}, closed}) {
        // Exactly on a steady state, nothing would move.
        const bool isAtRest =
            loop.start && stateDistance(request.setting, loop.start->states, request.setting.initial) < 1e-3;
        variant.setting.initial.front() += isAtRest ? 0.02 * request.setting.typicalSize(0) : 0;
        runs.push_back(runOf(request, runs.empty() ? "before" : "after", variant, {.until = until}));
    }
    for (const std::string& name :
         {request.options.get<std::string>("measured"), request.options.get<std::string>("manipulated")}) {
        const bool isFirst = indexOfName(result.figures, "response") < 0;
        result.figures.push_back(runsFigure(isFirst ? "response" : "handle", isFirst ? "Response" : "Handle",
                                            request.timeUnit, {name}, runs));
    }
    result.chosen["until"] = until;
}

Result runWashout(const Request& request) {
    const Options& options = request.options;
    ClosedLoop closed = closeWashout(request);
    const auto loop = std::any_cast<WashoutLoop>(closed.detail);
    Result result{.summary = "The loop is closed; choose a 'parameter' to see its Hopf points.",
                  .values = {{"linear_gain", loop.law.linear}},
                  .linkage = Linkage{.tiles = {"response", "handle"}},
                  .chosen = {{"rate", loop.law.rate}, {"linear_gain", roundedTo(loop.law.linear, 6)}}};
    if (const std::optional<std::string> parameter = options.find<std::string>("parameter")) {
        addHopfPoints(result, request, loop);
        const NameList show = options.find<NameList>("show").value_or(NameList{options.get<std::string>("measured")});
        DiagramView before =
            diagramView(request, {request.model, request.setting},
                        {"before", "Before", *parameter, rangeOf(request), show, options.get<bool>("cycles")});
        DiagramView after =
            diagramView(request, loopOf(request, loop.text),
                        {"after", "After", *parameter, rangeOf(request), show, options.get<bool>("cycles")});
        shareRanges(before.figure, after.figure);
        result.chosen["show"] = show;
        result.figures = {before.figure, after.figure};
        result.findings = {"Before: " + before.words, "After: " + after.words};
        result.linkage->tiles = {"before", "after", "response", "handle"};
    }
    if (!loop.gains.empty()) {
        const std::vector<Parameter>& parameters = request.model->parameters();
        const Parameter& swept = parameters[indexOfName(parameters, options.get<std::string>("parameter"))];
        result.summary = "A linear gain of " + briefNumber(loop.law.linear) + " puts a Hopf point at " +
                         quantityText(swept.name, options.get<double>("hopf_at"), swept.unit) + ". " + result.summary;
        result.tables.push_back(
            {"gains",
             {columnOf("linear_gain", "", loop.gains, &HopfGain::gain),
              columnOf("frequency", perTime("rad", request.timeUnit), loop.gains, &HopfGain::frequency),
              columnOf<Flags>("otherwise_stable", "", loop.gains, &HopfGain::isOtherwiseStable)}});
        if (!loop.gains.front().isOtherwiseStable) {
            result.warnings.emplace_back(
                "at that Hopf point the state is unstable in another direction, so its oscillation will not be seen");
        }
    }
    if (loop.start && !loop.law.setpoint && loop.start->spectrum.unstableCount() % 2 == 1) {
        result.warnings.push_back("the steady state " +
                                  statesText(*request.model, request.setting.parameters, loop.start->states) +
                                  " has an odd number of unstable directions, as a saddle does, and no gain through a "
                                  "stable washout filter can hold it; static feedback or a PID can");
    }
    addWashoutRuns(result, request, loop);
    closed.page["until"] = result.chosen.at("until");
    offerLoop(result, closed);
    return result;
}

} // namespace

AnalysisKind washoutKind() {
    OptionSpec until = untilOption();
    until.first = nullptr;
    until.automatic = "to suit the model";
    until.group = OptionGroup::Advanced;
    OptionSpec show = showOption();
    show.automatic = "the measurement";
    return {.name = "washout",
            .title = "Washout feedback",
            .help = "Moves or softens a Hopf point by feedback that leaves the steady states alone: handle = bias - Kl "
                    "y - Kq y^2 - Kn y^3, where y is the measurement less its slow part.",
            .options = {setOption(),
                        handleOption(),
                        measuredOption(),
                        {.name = "parameter",
                         .type = item::parameter,
                         .help = "Across the diagrams.",
                         .automatic = "none",
                         .voids = {"range"},
                         .first = fromModelPage("parameter")},
                        {.name = "range",
                         .type = item::range,
                         .help = "The values that it takes.",
                         .automatic = "the slider's range",
                         .first = fromModelPage("range")},
                        gainOption("rate", "How fast the filter forgets.", "a tenth of the leading mode's"),
                        {.name = "linear_gain",
                         .label = "linear gain",
                         .help = "`Kl` in the closed loop.",
                         .automatic = "0",
                         .control = OptionControl::Slider},
                        {.name = "hopf_at",
                         .label = "Hopf point at",
                         .help = "Finds the linear gain that puts a Hopf point at this value of the parameter.",
                         .automatic = "none"},
                        {.name = "cubic_gain",
                         .label = "cubic gain",
                         .help = "`Kn` in the closed loop.",
                         .automatic = "0",
                         .control = OptionControl::Slider},
                        {.name = "filter",
                         .type = item::flag,
                         .help = "Without it the feedback is static, and y is the measurement less the setpoint.",
                         .fallback = true},
                        show,
                        cyclesOption(),
                        {.name = "quadratic_gain",
                         .label = "quadratic gain",
                         .help = "`Kq` in the closed loop.",
                         .fallback = 0.0,
                         .group = OptionGroup::Advanced},
                        {.name = "setpoint",
                         .help = "Of static feedback.",
                         .automatic = "at the Hopf point, or the steady value",
                         .group = OptionGroup::Advanced},
                        until},
            .run = runWashout,
            .check = checkWashout,
            .close = closeWashout};
}

} // namespace retort
