#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/control/schedule_views.h"
#include "analyses/data/data_figures.h"
#include "control/scheduled_feedback.h"
#include "dynamics/branches/steady_diagram.h"
#include "model/editing/text_edits.h"
#include "support/parallel.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int lambdaSteps = 8;
constexpr double widestLambda = 16;

struct Feedback {
    ScheduleDesign design;
    FeedbackLaw law;
    double designAt = notANumber; ///< For minimal control synthesis.
};

Vector weightsOf(const Options& options, const NameList& names, const std::string& usual, NamedValues& special) {
    Vector weights(sizeOf(names));
    for (int i = 0; i < weights.size(); ++i) {
        const auto entry = special.extract(names[i]);
        weights[i] = entry.empty() ? options.get<double>(usual) : entry.mapped();
    }
    return weights;
}

NameList handleNamesOf(const ScheduledPlant& plant) {
    return std::get<Texts>(columnOf<Texts>("", "", plant.schedule.handles, [&plant](int handle) {
                               return plant.model->parameters()[handle].name;
                           }).cells);
}

bool hasLimits(const ScheduledPlant& plant) {
    return std::ranges::count(plant.limits, Range()) < sizeOf(plant.limits);
}

Feedback feedbackOf(const Request& request) {
    const Options& options = request.options;
    Feedback feedback{std::any_cast<ScheduleDesign>(request.design->detail),
                      {.isAdaptive = options.get<std::string>("law") == "mcs",
                       .alpha = options.get<double>("alpha"),
                       .beta = options.get<double>("beta"),
                       .saturates = options.get<bool>("saturate")}};
    const ScheduledPlant& plant = feedback.design.plant;
    NamedValues special = options.find<NamedValues>("weights").value_or(NamedValues());
    const Vector states = weightsOf(options, namesOf(plant.model->states()), "state_weight", special);
    const Vector inputs = weightsOf(options, handleNamesOf(plant), "input_weight", special);
    if (!special.empty() || inputs.minCoeff() <= 0) {
        throw options.error("weights",
                            "'weights' is for the plant's states and for the handles, whose weights must be positive");
    }
    if (feedback.law.saturates && !hasLimits(plant)) {
        throw options.error("saturate", "'saturate' needs 'limits' on a handle in the schedule");
    }
    if (!feedback.law.isAdaptive) {
        for (const SchedulePoint& point : plant.schedule.points) {
            request.monitor.throwIfCancelled();
            feedback.law.gains.push_back(lqrGain(plant, point, states, inputs));
        }
        return feedback;
    }
    const Range range = plant.schedule.range();
    const auto isUnstable = [](const SchedulePoint& point) { return !point.isStable; };
    const auto first = std::ranges::find_if(plant.schedule.points, isUnstable);
    const auto last = std::find_if(plant.schedule.points.rbegin(), plant.schedule.points.rend(), isUnstable);
    feedback.designAt =
        options.find<double>("design_at")
            .value_or(first == plant.schedule.points.end() ? range.at(0.5)
                                                           : Range{first->parameter, last->parameter}.at(0.5));
    if (!range.contains(feedback.designAt)) {
        throw options.error("design_at", "'design_at' is outside the schedule, which runs from " +
                                             briefNumber(range.low) + " to " + briefNumber(range.high));
    }
    const SchedulePoint point = ScheduleCurve(plant.schedule).at(feedback.designAt);
    feedback.law.gains = {adaptationWeights(plant, point, lqrGain(plant, point, states, inputs))};
    return feedback;
}

std::string withSetValues(const Request& request, const std::string& text) {
    return textWithValues({"", text}, request.options.get<NamedValues>("set"));
}

ClosedLoop closeFeedback(const Request& request) {
    const Feedback feedback = feedbackOf(request);
    ClosedLoop closed =
        scheduledLoop(feedback.design, withSetValues(request, feedbackText(feedback.design.plant, feedback.law).text));
    closed.detail = feedback;
    return closed;
}

Table feedbackGainTable(const Feedback& feedback) {
    struct Row {
        double parameter = 0;
        std::string handle;
        std::vector<double> states;
    };
    const ScheduledPlant& plant = feedback.design.plant;
    const NameList handles = handleNamesOf(plant);
    std::vector<Row> rows;
    for (int j = 0; j < sizeOf(handles); ++j) {
        for (int i = 0; i < sizeOf(feedback.law.gains); ++i) {
            rows.push_back({feedback.law.isAdaptive ? feedback.designAt : plant.schedule.points[i].parameter,
                            handles[j], toValues(feedback.law.gains[i].row(j))});
        }
    }
    Table table{
        feedback.law.isAdaptive ? "output_weights" : "gains",
        {columnOf(parameterOf(feedback.design).name, parameterOf(feedback.design).unit, rows, &Row::parameter)}};
    addStateColumns(table, *plant.model, rows);
    std::for_each(table.columns.begin() + 1, table.columns.end(), [](Column& column) { column.unit.clear(); });
    table.columns.push_back(columnOf<Texts>("handle", "", rows, &Row::handle));
    return table;
}

Figure gainFigure(const Feedback& feedback) {
    const ScheduledPlant& plant = feedback.design.plant;
    Figure figure{"gains", "Gains", axisOf(parameterOf(feedback.design))};
    for (const std::string& handle : handleNamesOf(plant)) {
        const int row = sizeOf(figure.panels);
        Panel& panel = figure.panels.emplace_back(Panel{{"gain of " + handle}});
        for (int state = 0; state < std::min(plant.model->stateCount(), mostPanels); ++state) {
            SeriesBuilder points;
            for (int i = 0; i < sizeOf(feedback.law.gains); ++i) {
                points.add(plant.schedule.points[i].parameter, feedback.law.gains[i](row, state));
            }
            points.moveInto(panel, {.label = plant.model->states()[state].name, .colour = state});
        }
    }
    return figure;
}

/// How much of the feedback the wanted state needs, to be stable and alone.
class Robustness {
public:
    Robustness(const Request& request, const ScheduleDesign& design, const FeedbackText& written)
        : request_(request), design_(design), loop_(loopOf(request, withSetValues(request, written.text))),
          name_(written.lambda), scheduled_(indexOfName(loop_.model->parameters(), parameterOf(design).name)),
          lambda_(indexOfName(loop_.model->parameters(), name_)) {}

    void report(Result& result) {
        const Range range = design_.plant.schedule.range();
        Numbers places{loop_.setting.parameters[scheduled_]};
        for (int step = 0; step <= lambdaSteps; ++step) {
            places.push_back(std::min(range.high, range.at(1.0 * step / lambdaSteps)));
        }
        measure(places);
        for (const double share : {0.5, 0.25}) {
            const double gap = share * range.width() / lambdaSteps;
            measure({std::max(range.low, worst().first - gap), std::min(range.high, worst().first + gap)});
        }
        const double here = least_.at(places.front());
        const auto finite = [](double value) { return std::isinf(value) ? notANumber : value; };
        result.values.insert(result.values.end(),
                             {{"least_lambda", finite(worst().second)}, {"least_lambda_here", finite(here)}});
        const Table table{
            "robustness",
            {columnOf(parameterOf(design_).name, parameterOf(design_).unit, least_,
                      [](const auto& entry) { return entry.first; }),
             columnOf("least_lambda", "", least_, [&](const auto& entry) { return finite(entry.second); })}};
        result.tables.push_back(table);
        const Samples x = share(*table.columns[0].numbers());
        const Samples y = share(*table.columns[1].numbers());
        result.figures.push_back(
            {"least_lambda",
             "Least " + name_,
             axisOf(parameterOf(design_)),
             {{{"least " + name_},
               {{.x = x, .y = y}, {.style = Style::Knot, .x = x, .y = y}, levelAt({1}, "as designed")}}}});
        const std::string place = quantityText(parameterOf(design_).name, places.front(), "", 4);
        result.figures.push_back(diagramView(request_, loop_,
                                             {"lambda",
                                              "In " + name_ + " at " + place,
                                              name_,
                                              {0, std::isinf(here) ? 1 : std::max(1.0, 1.2 * here)},
                                              design_.show})
                                     .figure);
        result.summary = summary(place, here);
    }

private:
    std::pair<double, double> worst() const {
        return *std::ranges::max_element(least_, {}, [](const auto& entry) { return entry.second; });
    }

    void measure(Numbers places) {
        std::erase_if(places, [this](double place) { return least_.contains(place); });
        Numbers found(places.size());
        forEachInParallel(sizeOf(places), request_.monitor,
                          [&](int i, const Monitor& monitor) { found[i] = leastAt(places[i], monitor); });
        request_.monitor.throwIfCancelled();
        for (int i = 0; i < sizeOf(places); ++i) {
            least_[places[i]] = found[i];
        }
    }

    double leastAt(double place, const Monitor& monitor) const {
        const Setting setting = loop_.model->setting({{parameterOf(design_).name, place}});
        for (const double top : {1.0, widestLambda}) {
            const Diagram diagram = traceSteadyDiagram(
                *loop_.model, setting, {.parameter = {lambda_, {0, top}}, .effort = Effort::Sketch}, monitor);
            if (const double last =
                    RivalFinder(*design_.plant.model, design_.plant.schedule, *loop_.model, setting, lambda_)
                        .lastTrouble(diagram);
                last < (1 - 1e-9) * top) {
                return last;
            }
        }
        return infinity;
    }

    std::string summary(const std::string& place, double here) const {
        const auto [where, least] = worst();
        const std::string hardest = quantityText(parameterOf(design_).name, where, "", 4);
        if (std::isinf(least)) {
            return "At " + hardest + ", no " + name_ + " up to " + briefNumber(widestLambda) +
                   " leaves the wanted state stable and alone.";
        }
        if (least == 0) {
            return "The wanted state is stable and alone for every " + name_ + " from 0 to 1.";
        }
        return "The wanted state is stable and alone for " + name_ + " above " + briefNumber(least, 3) +
               (least > 1 ? ", which is more than the design gives" : "") + ". The hardest point is " + hardest +
               (std::isinf(here) ? "." : "; at " + place + ", " + briefNumber(here, 3) + " will do.");
    }

    const Request& request_;
    const ScheduleDesign& design_;
    Variant loop_;
    std::string name_;
    int scheduled_;
    int lambda_;
    std::map<double, double> least_; ///< Infinite where none will do.
};

void addLqrViews(Result& result, const Request& request, Feedback feedback) {
    const ScheduleDesign& design = feedback.design;
    feedback.design.plant.sampleTime.reset();
    const auto viewOf = [&](bool saturates) {
        FeedbackLaw law = feedback.law;
        law.saturates = saturates;
        return loopView(request, design, loopOf(request, withSetValues(request, feedbackText(design.plant, law).text)),
                        "after", "After");
    };
    LoopView before = loopView(request, design, loopOf(request, withSetValues(request, scheduledText(design.plant))),
                               "before", "Before");
    LoopView after = viewOf(feedback.law.saturates);
    shareRanges(before.figure, after.figure);
    result.figures = {before.figure, after.figure, gainFigure(feedback)};
    result.findings = {after.rivalsText(design)};
    result.tables.push_back(after.rivalTable());
    result.linkage->tiles = {"before", "after", "lambda", "least_lambda"};
    if (request.publish) {
        request.publish(result);
    }
    if (hasLimits(design.plant)) {
        const LoopView other = viewOf(!feedback.law.saturates);
        const std::string limited = stretchesText(design, (feedback.law.saturates ? after : other).rivals, true);
        if (!limited.empty() &&
            limited != stretchesText(design, (feedback.law.saturates ? other : after).rivals, true)) {
            const std::string cause = "saturation of " + listed(handleNamesOf(design.plant)) +
                                      (feedback.law.saturates ? " brings" : " would bring") +
                                      " an unwanted stable state back for " + limited;
            if (feedback.law.saturates) {
                result.warnings.emplace_back(cause);
            } else {
                result.findings.push_back(capitalised(cause) + ".");
            }
        }
    }
    Robustness(request, design, feedbackText(design.plant, feedback.law)).report(result);
}

Result runFeedback(const Request& request) {
    const ClosedLoop closed = closeFeedback(request);
    const auto& feedback = std::any_cast<const Feedback&>(closed.detail);
    Result result{.tables = {feedbackGainTable(feedback)}, .linkage = Linkage{.tiles = {"ramp", "effort"}}};
    if (!feedback.law.isAdaptive) {
        addLqrViews(result, request, feedback);
    }
    addRamp(result, request, feedback.design, withSetValues(request, request.design->text), closed.text);
    if (feedback.law.isAdaptive) {
        result.summary = result.findings.back();
        result.findings = {"The adaptation starts from zero gains. This is a trial and no proof of stability, since "
                           "few plants have the form that the theory assumes."};
        result.chosen["design_at"] = roundedTo(feedback.designAt, 6);
    }
    if (request.design->text != scheduledText(feedback.design.plant)) {
        result.findings.emplace_back("The feedback reads the schedule from its table, and not from the flow on line.");
    }
    offerLoop(result, closed);
    return result;
}

} // namespace

AnalysisKind feedbackKind() {
    const auto weight = [](const std::string& name, const std::string& help, double usual, double least,
                           const std::string& label) {
        return OptionSpec{.name = name,
                          .label = label,
                          .help = help,
                          .fallback = usual,
                          .limits = {least, 1e100},
                          .control = OptionControl::Slider};
    };
    const auto ofMcs = [](OptionSpec spec) {
        spec.applies = [](const OptionContext& context) {
            return optionOr<std::string>(context.values, "law") == "mcs";
        };
        return spec;
    };
    return {.name = "feedback",
            .title = "Feedback",
            .help = "Holds the plant on a `schedule`, a `tailor` or `optimal_schedule` that it names in place of a "
                    "model: q = q* - Lambda K (x - x*).",
            .options = {setOption(),
                        {.name = "law",
                         .type = item::choice,
                         .help = "Gain-scheduled LQR, or minimal control synthesis, whose gains adapt.",
                         .fallback = std::string("lqr"),
                         .words = {"lqr", "mcs"}},
                        weight("state_weight", "Of each state's squared error. For `mcs`, in its reference loop.", 1, 0,
                               "state weight"),
                        weight("input_weight", "Of each handle's squared correction.", 1, 1e-100, "input weight"),
                        {.name = "weights",
                         .type = tableOf(NameSource::Quantities, item::number),
                         .help = "Other weights for single states and handles.",
                         .automatic = "none",
                         .limits = {0, 1e100}},
                        ofMcs(weight("alpha", "For `mcs`, the rate of the integral adaptation.", 1000, 0, "")),
                        ofMcs(weight("beta", "For `mcs`, the proportional adaptation.", 100, 0, "")),
                        {.name = "saturate",
                         .type = item::flag,
                         .help = "Hold the handles within the schedule's limits.",
                         .fallback = false},
                        ofMcs({.name = "design_at",
                               .label = "design at",
                               .help = "For `mcs`, the value of the parameter at which the reference loop is made.",
                               .automatic = "amid the unstable part",
                               .group = OptionGroup::Advanced}),
                        rampOption()},
            .run = runFeedback,
            .close = closeFeedback,
            .needsSchedule = true};
}

} // namespace retort
