#include "analyses/control/schedule_views.h"

#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "support/text.h"

namespace retort {
namespace {

using Kind = ScheduleChange::Kind;

double outputAt(const ScheduleDesign& design, const Setting& own, const SchedulePoint& point, const std::string& name) {
    const Model& model = *design.plant.model;
    const Setting setting = design.plant.schedule.settingAt(own, point);
    const int output = indexOfName(model.outputs(), name);
    return output < 0 ? setting.parameters[indexOfName(model.parameters(), name)]
                      : outputsAt(model, setting.parameters, point.states)[output];
}

/// An output or a handle along the schedule.
Series plannedSeries(const ScheduleDesign& design, const std::string& name, Series look) {
    const Setting own = design.plant.model->setting(design.plant.values);
    const std::vector<SchedulePoint>& points = design.plant.schedule.points;
    look.x = share(*columnOf("", "", points, &SchedulePoint::parameter).numbers());
    look.y = share(*columnOf("", "", points, [&](const SchedulePoint& point) {
                        return outputAt(design, own, point, name);
                    }).numbers());
    return look;
}

void addPlanned(Figure& figure, const ScheduleDesign& design) {
    for (Panel& panel : figure.panels) {
        panel.series.insert(panel.series.begin(),
                            plannedSeries(design, panel.y.name, {.label = "wanted", .style = Style::Wanted}));
    }
}

std::string keyOf(Kind kind) {
    return std::array{"reaches_limit", "leaves_limit",     "jumps",           "turns_unstable",
                      "turns_stable",  "becomes_feasible", "turns_infeasible"}
        .at(static_cast<int>(kind));
}

std::string phraseOf(const ScheduleChange& change) {
    return std::array{"reaches ",     "leaves ",          "jumps to another optimum", "turns unstable",
                      "turns stable", "becomes feasible", "turns infeasible"}
               .at(static_cast<int>(change.kind)) +
           change.limit;
}

Figure scheduleFigure(const ScheduleDesign& design) {
    const Schedule& schedule = design.plant.schedule;
    const ScheduleCurve curve(schedule);
    Figure figure{"schedule", "Schedule", axisOf(parameterOf(design))};
    figure.x.range = design.asked;
    for (int j = 0; j < std::min(sizeOf(schedule.handles), mostPanels); ++j) {
        Panel& panel = figure.panels.emplace_back(Panel{axisOf(design.plant.model->parameters()[schedule.handles[j]])});
        std::array<SeriesBuilder, 2> lines;
        for (int i = 1; i < sizeOf(schedule.points); ++i) {
            const SchedulePoint& from = schedule.points[i - 1];
            const SchedulePoint& to = schedule.points[i];
            lines.at(from.isStable || to.isStable ? 0 : 1)
                .addSegment(from.parameter, from.handles[j], to.parameter, to.handles[j]);
        }
        lines[0].moveInto(panel, {.label = "stable", .style = Style::StableBranch});
        lines[1].moveInto(panel, {.label = "unstable", .style = Style::UnstableBranch});
        for (const ScheduleChange& change : schedule.changes) {
            const bool isEdge = change.kind == Kind::TurnsInfeasible || change.kind == Kind::BecomesFeasible;
            const bool isOwn = change.limit.starts_with(panel.y.name + " = ");
            const bool isOfNoHandle = std::ranges::none_of(schedule.handles, [&](int handle) {
                return change.limit.starts_with(design.plant.model->parameters()[handle].name + " = ");
            });
            const Samples x = share({change.parameter});
            if (isEdge) {
                panel.series.push_back(
                    {.label = "infeasible beyond", .style = Style::Event, .x = x, .y = share({notANumber})});
            } else if (isOwn || (j == 0 && isOfNoHandle && !change.limit.empty())) {
                panel.series.push_back({.label = "at a limit",
                                        .style = Style::StableState,
                                        .x = x,
                                        .y = share({curve.at(change.parameter).handles[j]}),
                                        .tag = change.limit});
            }
        }
    }
    return figure;
}

Table scheduleTable(const ScheduleDesign& design, bool hasCost) {
    const Schedule& schedule = design.plant.schedule;
    Table table{
        "schedule",
        {columnOf(parameterOf(design).name, parameterOf(design).unit, schedule.points, &SchedulePoint::parameter)}};
    for (int j = 0; j < sizeOf(schedule.handles); ++j) {
        const Parameter& handle = design.plant.model->parameters()[schedule.handles[j]];
        table.columns.push_back(columnOf(handle.name, handle.unit, schedule.points,
                                         [j](const SchedulePoint& point) { return point.handles[j]; }));
    }
    addStateColumns(table, *design.plant.model, schedule.points);
    table.columns.push_back(columnOf<Flags>("stable", "", schedule.points, &SchedulePoint::isStable));
    if (hasCost) {
        table.columns.insert(table.columns.end(), {columnOf("cost", "", schedule.points, &SchedulePoint::cost),
                                                   columnOf("margin", "", schedule.points, &SchedulePoint::margin)});
    }
    return table;
}

std::string scheduleSummary(const ScheduleDesign& design) {
    const Schedule& schedule = design.plant.schedule;
    const std::string& name = parameterOf(design).name;
    NameList changes;
    NameList held;
    for (const ScheduleChange& change : schedule.changes) {
        if (change.kind == Kind::ReachesLimit && change.parameter == schedule.range().low) {
            held.push_back(change.limit);
        } else if (change.kind != Kind::BecomesFeasible) {
            changes.push_back(phraseOf(change) + " at " + briefNumber(change.parameter, 5));
        }
    }
    return "From " + quantityText(name, schedule.range().low, parameterOf(design).unit, 5) + " the schedule is " +
           (schedule.points.front().isStable ? "stable" : "unstable") +
           (held.empty() ? "" : ", held by " + listed(held)) +
           (changes.empty() ? ", up to " + briefNumber(schedule.range().high, 5) + "."
                            : ". It " + listed(changes) + ".");
}

void warnOfSchedule(const ScheduleDesign& design, Warnings& warnings) {
    const Schedule& schedule = design.plant.schedule;
    for (const ScheduleChange& change : schedule.changes) {
        const std::string place = quantityText(parameterOf(design).name, change.parameter, parameterOf(design).unit);
        if (change.kind == Kind::TurnsInfeasible || change.kind == Kind::BecomesFeasible) {
            warnings.push_back(std::string("the schedule is infeasible ") +
                               (change.kind == Kind::TurnsInfeasible ? "above " : "below ") + place +
                               "; the closed loop keeps its last values there");
        } else if (change.kind == Kind::Jumps) {
            warnings.push_back("the schedule jumps at " + place + ", and the plant need not follow it");
        }
    }
    if (!schedule.feasibleElsewhere.empty()) {
        warnings.push_back("beyond a gap it is feasible again, as at " +
                           quantityText(parameterOf(design).name, schedule.feasibleElsewhere.front(), "") +
                           "; give that part a range of its own");
    }
    if (!schedule.isAccurate) {
        warnings.emplace_back(
            "the schedule is not smooth enough to interpolate to five digits; its solution may not be unique");
    }
}

/// Some hundreds of the plant's time constants, as they mostly are along the schedule.
double usualRampTime(const ScheduleDesign& design) {
    const ScheduledPlant& plant = design.plant;
    const ScheduleCurve curve(plant.schedule);
    Numbers spans;
    for (const double share : {0.1, 0.3, 0.5, 0.7, 0.9}) {
        const Setting setting =
            plant.schedule.settingAt(plant.model->setting(plant.values), curve.at(plant.schedule.range().at(share)));
        const double span = settlingSpan(
            SteadySystem(*plant.model, setting, manipulatedAround(setting, plant.schedule.handles)).spectrum());
        spans.push_back(std::isnan(span) ? 1 : span);
    }
    std::ranges::sort(spans);
    return roundedTo(30 * spans[1], 1);
}

} // namespace

const Parameter& parameterOf(const ScheduleDesign& design) {
    return design.plant.model->parameters()[design.plant.schedule.parameter];
}

std::string stretchesText(const ScheduleDesign& design, const std::vector<Stretch>& stretches, bool ofStable) {
    NameList parts;
    for (const Stretch& stretch : stretches) {
        if (stretch.isStable == ofStable) {
            parts.push_back("from " + briefNumber(stretch.range.low, 5) + " to " + briefNumber(stretch.range.high, 5));
        }
    }
    return parts.empty() ? "" : parameterOf(design).name + " " + listed(parts);
}

std::string LoopView::rivalsText(const ScheduleDesign& design) const {
    const std::string aside = hasUncounted ? " States that need a negative handle are drawn, but not counted." : "";
    if (const std::string stable = stretchesText(design, rivals, true); !stable.empty()) {
        return "An unwanted stable state remains for " + stable + "." + aside;
    }
    if (const std::string unstable = stretchesText(design, rivals, false); !unstable.empty()) {
        return "Unwanted steady states remain for " + unstable + ", all unstable." + aside;
    }
    return (diagram.isExhaustive ? "There is no other steady state within the states' ranges."
                                 : "No other steady state was found, in a search that is not complete.") +
           aside;
}

Table LoopView::rivalTable() const {
    return {"unwanted",
            {columnOf("from", "", rivals, [](const Stretch& one) { return one.range.low; }),
             columnOf("to", "", rivals, [](const Stretch& one) { return one.range.high; }),
             columnOf<Flags>("stable", "", rivals, &Stretch::isStable)}};
}

LoopView loopView(const Request& request, const ScheduleDesign& design, const Variant& loop, const std::string& name,
                  const std::string& title) {
    const ScheduledPlant& plant = design.plant;
    LoopView view{
        diagramView(request, loop, {name, title, parameterOf(design).name, plant.schedule.range(), design.show})};
    const RivalFinder finder(*plant.model, plant.schedule, *loop.model, loop.setting,
                             indexOfName(loop.model->parameters(), parameterOf(design).name));
    view.rivals = finder.rivalsIn(view.diagram);
    view.hasUncounted = finder.hasUncounted(view.diagram);
    const Range range = plant.schedule.range();
    for (Stretch& stretch : view.rivals) {
        stretch.range = {stretch.range.low < range.at(1e-7) ? range.low : stretch.range.low,
                         stretch.range.high > range.at(1 - 1e-7) ? range.high : stretch.range.high};
    }
    view.figure.x.range = design.asked;
    addPlanned(view.figure, design);
    return view;
}

void addRamp(Result& result, const Request& request, const ScheduleDesign& design,
             const std::optional<std::string>& before, const std::string& text) {
    const ScheduledPlant& plant = design.plant;
    const std::string& name = parameterOf(design).name;
    const Range range = plant.schedule.range();
    const double time =
        request.options.find<double>("ramp_time").value_or(design.rampTime.value_or(usualRampTime(design)));
    const Signal ramp{name, exactNumber(range.low) + " + " + exactNumber(range.width() / time) + "*t"};
    std::vector<LabelledRun> runs;
    for (const std::string& own :
         {before.value_or(ModelDraft(plant.source, *plant.model, plant.values).text()), text}) {
        Variant variant = loopOf(request, own, {{name, range.low}}, {ramp});
        std::ranges::copy(plant.schedule.points.front().states, variant.setting.initial.begin());
        // Exactly on a steady state, even an unstable one would seem to hold.
        variant.setting.initial.front() += 1e-5 * variant.setting.typicalSize(0);
        runs.push_back(runOf(request, runs.empty() ? "before" : "after", variant, {.until = time}));
        std::ranges::for_each(runs.back().run.path.time, [&](double& moment) { moment = range.at(moment / time); });
    }
    NameList handles;
    for (const int handle :
         std::span(plant.schedule.handles).first(std::min(sizeOf(plant.schedule.handles), mostPanels))) {
        handles.push_back(plant.model->parameters()[handle].name);
    }
    Figure figure = runsFigure("ramp", "Ramp", "", design.show, runs);
    Figure effort = runsFigure("effort", "Handles on the ramp", "", handles, runs);
    figure.x = effort.x = axisOf(parameterOf(design));
    const ScheduleCurve curve(plant.schedule);
    const Setting own = plant.model->setting(plant.values);
    std::array<double, 2> errors{};
    for (int k = 0; k < sizeOf(errors); ++k) {
        const Series& series = figure.panels.front().series[k];
        for (int i = 0; i < sizeOf(*series.x); i += 1 + sizeOf(*series.x) / 5000) {
            errors.at(k) =
                std::max(errors.at(k), std::abs((*series.y)[i] -
                                                outputAt(design, own, curve.at((*series.x)[i]), design.show.front())));
        }
    }
    addPlanned(figure, design);
    result.figures.insert(result.figures.end(), {figure, effort});
    result.chosen["ramp_time"] = time;
    result.values.push_back({"ramp_error", runs.back().run.failure ? notANumber : errors[1]});
    const std::string trial = "On a ramp through the range in " + briefNumber(time) +
                              (request.timeUnit.empty() ? " time units" : " " + request.timeUnit) + ", ";
    result.findings.push_back(runs.back().run.failure
                                  ? trial + runs.back().run.failure->message + "."
                                  : trial + design.show.front() + " strays from the schedule by up to " +
                                        briefNumber(errors[1], 3) + "; before, by " + briefNumber(errors[0], 3) + ".");
}

Result scheduleResult(const Request& request, const ClosedLoop& closed, bool hasCost) {
    const auto& design = std::any_cast<const ScheduleDesign&>(closed.detail);
    const Schedule& schedule = design.plant.schedule;
    const std::string& name = parameterOf(design).name;
    Result result{
        .summary = scheduleSummary(design),
        .values = {{"feasible_from", schedule.range().low}, {"feasible_to", schedule.range().high}},
        .tables = {scheduleTable(design, hasCost),
                   {"changes",
                    {columnOf(name, parameterOf(design).unit, schedule.changes, &ScheduleChange::parameter),
                     columnOf<Texts>("change", "", schedule.changes,
                                     [](const ScheduleChange& change) { return keyOf(change.kind); }),
                     columnOf<Texts>("limit", "", schedule.changes, &ScheduleChange::limit)}}},
        .warnings = SteadySystem(*request.model, request.setting, manipulatedAround(request.setting, schedule.handles))
                        .assumptions(),
        .linkage = Linkage{.tiles = {"before", "after", "schedule", "ramp"}}};
    result.chosen["show"] = design.show;
    warnOfSchedule(design, result.warnings);
    ScheduledPlant prompt = design.plant;
    prompt.sampleTime.reset();
    DiagramView before =
        diagramView(request, {request.model, request.setting}, {"before", "Before", name, design.asked, design.show});
    LoopView after = loopView(request, design, loopOf(request, scheduledText(prompt)), "after", "After");
    addPlanned(before.figure, design);
    shareRanges(before.figure, after.figure);
    result.figures = {before.figure, after.figure, scheduleFigure(design)};
    result.findings = {after.rivalsText(design)};
    result.tables.push_back(after.rivalTable());
    addRamp(result, request, design, std::nullopt, closed.text);
    offerLoop(result, closed);
    result.actions.push_back({.label = "Add feedback", .addedKind = "feedback"});
    return result;
}

} // namespace retort
