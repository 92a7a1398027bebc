#include "analyses/analysis.h"
#include "analyses/data_figures.h"
#include "analyses/data_inputs.h"
#include "analyses/design_views.h"
#include "analyses/shared_parts.h"
#include "control/operating_point.h"
#include "control/step_response.h"
#include "data/dates.h"
#include "data/statistics.h"
#include "data/time_series.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr double poorMisfit = 0.05;

struct Experiment {
    StepResponse response;
    Axis output;
    std::string timeUnit;
};

void checkStepTest(const Request& request) {
    const Options& options = request.options;
    const bool isMeasured = request.data.contains("data");
    if (!isMeasured && !request.model) {
        throw options.error("", "a step test needs a 'model', or 'data' with a measured response");
    }
    for (const std::string& name : isMeasured ? NameList{"response"} : NameList{"input", "output"}) {
        if (!options.find<std::string>(name)) {
            throw options.error("", std::string("a step test on ") + (isMeasured ? "data" : "a model") + " needs " +
                                        inQuotes(name));
        }
    }
    if (options.find<double>("step") == 0.0) {
        throw options.error("step", "'step' cannot be zero");
    }
    if (isMeasured && !options.find<std::string>("handle") && !options.find<double>("step")) {
        throw options.error("", "give 'handle', the column that was stepped, or the size of the 'step'");
    }
}

Experiment simulated(const Request& request, Result& result) {
    const Model& model = *request.model;
    const int input = parameterIndex(request, "input");
    const int output = indexOfName(model.outputs(), request.options.get<std::string>("output"));
    const std::optional<SteadyState> start = operatingPoint(model, request.setting, request.monitor);
    if (!start) {
        throw request.options.error("", "a step test starts from a steady state, and none was found");
    }
    const std::string place = statesText(model, request.setting.parameters, start->states);
    if (start->spectrum.unstableCount() > 0) {
        throw request.options.error("", "the steady state nearest to the initial values, " + place +
                                            ", is unstable, so no step from it settles near it");
    }
    if (stateDistance(request.setting, start->states, request.setting.initial) > 1e-3) {
        result.findings.push_back("The step starts from the steady state " + place + ".");
    }
    Setting setting = request.setting;
    setting.initial = start->states;
    const double own = setting.parameters[input];
    const double step =
        request.options.find<double>("step").value_or(own == 0 ? 0.01 : roundedTo(0.01 * std::abs(own), 2));
    result.chosen["step"] = step;
    return {simulatedStep(model, setting, input, step, output, request.options.find<double>("until"), request.monitor),
            axisOf(model.outputs()[output]), request.timeUnit};
}

/// The time and the size of the one step in a column.
std::pair<double, double> stepIn(const Drive& handle, const Options& options) {
    const double first = handle.values.empty() ? 0 : handle.values.front();
    const double half = handle.values.empty() ? 0 : 0.5 * std::abs(handle.values.back() - first);
    const auto hasMoved = [=](double value) { return std::abs(value - first) > half; };
    const auto moved = std::ranges::find_if(handle.values, hasMoved);
    const Statistics before = statisticsOf({handle.values.begin(), moved});
    const Statistics after = statisticsOf({moved, handle.values.end()});
    if (half == 0 || !std::all_of(moved, handle.values.end(), hasMoved) || before.mad > 0.2 * half ||
        after.mad > 0.2 * half) {
        throw options.error("handle", inQuotes(options.get<std::string>("handle")) +
                                          " does not make one step; exclude the rows that belong to other moves");
    }
    return {handle.times[moved - handle.values.begin()], after.median - before.median};
}

Experiment measured(const Request& request) {
    const Options& options = request.options;
    const Dataset& data = *request.data.at("data");
    const auto quantity = [&](const std::string& option) -> const Column& {
        const Column& column = *data.find(options.get<std::string>(option));
        if (!column.isQuantity()) {
            throw options.error(option, inQuotes(column.name) + " does not hold numbers");
        }
        return column;
    };
    const Numbers times = modelTimes(request, data);
    const std::vector<int> order = rowsInTimeOrder(data, times);
    Drive readings = driveOf(quantity("response"), times, order, false);
    const auto [time, size] = options.find<std::string>("handle")
                                  ? stepIn(driveOf(quantity("handle"), times, order, false), options)
                                  : std::pair(readings.times.empty() ? 0 : readings.times.front(), 1.0);
    for (double& reading : readings.times) {
        reading -= options.find<double>("step_time").value_or(time);
    }
    const SharedColumn clock =
        options.find<std::string>("time") ? data.find(options.get<std::string>("time")) : data.time();
    const std::string unit = options.find<std::string>("time_unit").value_or(request.timeUnit);
    return {measuredStep(readings.times, readings.values, options.find<double>("step").value_or(size)),
            axisOf(quantity("response")), unit.empty() ? clock->unit : unit};
}

Figure responseFigure(const Experiment& experiment, const std::string& name, const std::string& title) {
    const StepResponse& response = experiment.response;
    Figure figure{name, title, {"time from the step", experiment.timeUnit}, {{experiment.output}}};
    figure.panels.front().series.push_back(
        {.label = "response", .x = share(response.time), .y = share(response.output)});
    for (int i = sizeOf(response.time) - 1; i > 0 && response.refusal.empty() && !figure.x.range; --i) {
        if (std::abs(response.output[i] - response.after) > 0.01 * std::abs(response.after - response.before)) {
            figure.x.range = {std::min(response.time.front(), -0.03 * response.time[i]),
                              std::min(response.time.back(), 1.2 * response.time[i])};
        }
    }
    return figure;
}

Figure tangentFigure(const Experiment& experiment, const LagModel& tangent) {
    const StepResponse& response = experiment.response;
    Figure figure = responseFigure(experiment, "tangent", "Tangent construction");
    const Samples ends = share({tangent.deadTime, tangent.deadTime + tangent.timeConstant});
    const Samples levels = share({response.before, response.after});
    // The two tags need room beyond the levels, or those would strike them through.
    const Range extent = extentOf(response.output).unitedWith(extentOf(*levels));
    figure.panels.front().y.range = {extent.at(-0.16), extent.at(1.16)};
    std::vector<Series>& series = figure.panels.front().series;
    series.insert(
        series.end(),
        {levelAt(*levels, "before and after"),
         {.label = "tangent", .colour = 1, .x = ends, .y = levels},
         {.style = Style::Event, .x = ends, .y = share({notANumber, notANumber})},
         {.style = Style::Start, .x = share({ends->front()}), .y = share({response.before}), .tag = "dead time"},
         {.style = Style::Start, .x = share({ends->back()}), .y = share({response.after}), .tag = "+ time constant"},
         {.label = "steepest",
          .style = Style::StableState,
          .x = share({response.steepestTime}),
          .y = share({response.steepestOutput})}});
    return figure;
}

Figure modelFigure(const Experiment& experiment, const LagModel& tangent, const LagModel& fitted) {
    const StepResponse& response = experiment.response;
    Figure figure = responseFigure(experiment, "models", "First order plus dead time");
    for (const LagModel* model : {&tangent, &fitted}) {
        SeriesBuilder points;
        for (const double time : response.time) {
            points.add(time, response.before + response.step * model->responseAt(time));
        }
        points.moveInto(figure.panels.front(), {.label = model == &tangent ? "by the tangent" : "fitted",
                                                .style = model == &tangent ? Style::Before : Style::Curve,
                                                .colour = 1});
    }
    return figure;
}

std::string modelText(const LagModel& model, const std::string& timeUnit) {
    const std::string unit = timeUnit.empty() ? "" : " " + timeUnit;
    return "gain " + briefNumber(model.gain, 4) + ", time constant " + briefNumber(model.timeConstant, 4) + unit +
           " and dead time " + briefNumber(model.deadTime, 4) + unit;
}

void addTunings(Result& result, const Request& request, const Experiment& experiment, const LagModel& basis) {
    static const NamedTexts titles{
        {"cohen_coon", "Cohen-Coon"}, {"ziegler_nichols", "Ziegler-Nichols"}, {"simc", "SIMC"}};
    std::vector<Tuning> tunings = tuningsOf(basis, request.options.find<double>("closed_loop_time"));
    if (std::erase_if(tunings, [](const Tuning& tuning) { return std::isnan(tuning.gain); }) > 0) {
        result.warnings.emplace_back("there is next to no dead time, so Cohen-Coon and Ziegler-Nichols would give an "
                                     "infinite gain; only SIMC's P and PI are listed");
    }
    const std::string action = basis.gain > 0 ? "reverse" : "direct";
    result.tables.push_back({"tunings",
                             {columnOf<Texts>("rule", "", tunings, &Tuning::rule),
                              columnOf<Texts>("controller", "", tunings, &Tuning::controller),
                              columnOf("kc", "", tunings, &Tuning::gain),
                              columnOf("ti", experiment.timeUnit, tunings, &Tuning::integralTime),
                              columnOf("td", experiment.timeUnit, tunings, &Tuning::derivativeTime),
                              {"action", "", Texts(tunings.size(), action)}}});
    NameList settings;
    for (const Tuning& tuning : tunings) {
        if (tuning.controller != "PI") {
            continue;
        }
        settings.push_back(titles.at(tuning.rule) + " Kc = " + briefNumber(tuning.gain, 4) +
                           ", Ti = " + briefNumber(tuning.integralTime, 4));
        if (!request.data.contains("data")) {
            const Options& options = request.options;
            result.actions.push_back({.label = "Try " + titles.at(tuning.rule) + " PI",
                                      .options = {{"set", options.get<NamedValues>("set")},
                                                  {"manipulated", options.get<std::string>("input")},
                                                  {"measured", options.get<std::string>("output")},
                                                  {"action", action},
                                                  {"kc", roundedTo(tuning.gain, 5)},
                                                  {"ti", roundedTo(tuning.integralTime, 5)}},
                                      .addedKind = "pid"});
        }
    }
    result.findings.push_back("PI with " + action + " action: " + joined(settings, "; ") +
                              ". The table has P and PID too.");
}

Result runStepTest(const Request& request) {
    Result result{.linkage = Linkage{.tiles = {"tangent", "models"}}};
    const Experiment experiment = request.data.contains("data") ? measured(request) : simulated(request, result);
    const StepResponse& response = experiment.response;
    const Table curve{
        "response",
        {{"t", experiment.timeUnit, response.time}, {experiment.output.name, experiment.output.unit, response.output}}};
    if (!response.refusal.empty()) {
        result.failure = {
            {}, "the response of " + inQuotes(experiment.output.name) + " gives no tuning: " + response.refusal};
        result.figures = {responseFigure(experiment, "tangent", "Response")};
        result.tables = {curve};
        return result;
    }
    const LagModel tangent = byTangent(response);
    const LagModel fitted = byLeastSquares(response);
    const double misfit = misfitOf(fitted, response);
    const double first =
        *(response.output.begin() + (std::ranges::lower_bound(response.time, 0) - response.time.begin()));
    if (!(tangent.timeConstant > 0 &&
          std::abs(first - response.before) < 0.5 * std::abs(response.after - response.before))) {
        throw request.options.error("", inQuotes(experiment.output.name) +
                                            " jumps with the step, so it has no time constant");
    }
    result.summary = "By the tangent: " + modelText(tangent, experiment.timeUnit) + ".";
    result.findings.push_back("By least squares: " + modelText(fitted, experiment.timeUnit) +
                              ", which misses the response by " + percent(misfit, 2) + " of its change.");
    if (misfit > poorMisfit) {
        result.warnings.emplace_back(
            "first order plus dead time describes this response poorly, so try the settings before you trust them");
    }
    result.values = {{"gain", tangent.gain},
                     {"time_constant", tangent.timeConstant},
                     {"dead_time", tangent.deadTime},
                     {"fitted_gain", fitted.gain},
                     {"fitted_time_constant", fitted.timeConstant},
                     {"fitted_dead_time", fitted.deadTime},
                     {"misfit", misfit}};
    result.figures = {tangentFigure(experiment, tangent), modelFigure(experiment, tangent, fitted)};
    addTunings(result, request, experiment, request.options.get<std::string>("basis") == "fit" ? fitted : tangent);
    result.tables.push_back(curve);
    return result;
}

} // namespace

AnalysisKind stepTestKind() {
    using enum OptionType;
    OptionSpec until = untilOption();
    until.automatic = "once it has settled";
    until.isRare = true;
    const std::vector<OptionSpec> timing = inputOptions();
    return {.name = "step_test",
            .title = "Step test",
            .help = "Reads gain, time constant and dead time off a step response, simulated or measured, and gives PID "
                    "settings.",
            .options = {setOption(),
                        {.name = "input",
                         .type = Handle,
                         .help = "The model's parameter that is stepped.",
                         .automatic = "none"},
                        {.name = "output", .type = Output, .help = "The model's response.", .automatic = "none"},
                        {.name = "step", .help = "How far the input moves.", .automatic = "1 %, or as in the data"},
                        {.name = "basis",
                         .type = Choice,
                         .help = "Which model the settings are for.",
                         .fallback = std::string("tangent"),
                         .label = "tune by",
                         .words = {"tangent", "fit"}},
                        {.name = "data",
                         .type = Data,
                         .help = "A measured response, in place of the model's.",
                         .automatic = "none"},
                        {.name = "handle", .type = Column, .help = "The column that was stepped.", .automatic = "none"},
                        {.name = "response", .type = Column, .help = "The column that responds.", .automatic = "none"},
                        {.name = "step_time",
                         .help = "When the data's step was made.",
                         .automatic = "as in `handle`, or at the start",
                         .unit = "time",
                         .isRare = true,
                         .label = "step time"},
                        timing[indexOfName(timing, "time")],
                        timing[indexOfName(timing, "time_unit")],
                        until,
                        {.name = "closed_loop_time",
                         .help = "The time constant that SIMC aims for.",
                         .automatic = "the dead time",
                         .unit = "time",
                         .limits = {1e-100, 1e100},
                         .isRare = true,
                         .label = "SIMC time"}},
            .run = runStepTest,
            .check = checkStepTest,
            .model = ModelUse::Optional,
            .optionalData = OptionalData::Log};
}

} // namespace retort
