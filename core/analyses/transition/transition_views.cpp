#include "analyses/transition/transition_views.h"

#include "analyses/api/catalogue.h"
#include "analyses/api/shared_parts.h"
#include "analyses/bifurcation/diagram_figure.h"
#include "analyses/bifurcation/diagram_pick.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int greyShade = 5;
constexpr int pinnedPurple = 2;

/// The methods keep their looks whichever is the chosen one.
Series lookOf(TransitionMethod method) {
    return {.label = method == TransitionMethod::TargetLaw ? "target's law" : keyOf(method),
            .style = method == TransitionMethod::TargetLaw ? Style::Before : Style::Curve,
            .colour = static_cast<int>(method)};
}

Series knotsOf(TransitionMethod method, const std::string& noun) {
    return {.label = keyOf(method) + " " + noun, .style = Style::Knot, .colour = static_cast<int>(method)};
}

bool isSchedule(TransitionMethod method) {
    return method == TransitionMethod::Dynamic || method == TransitionMethod::Static;
}

/// The target's law is dashed and comes last, so that it shows where a schedule comes to the same.
std::vector<const MethodPlan*> inDrawingOrder(const MethodPlans& plans) {
    std::vector<const MethodPlan*> ordered;
    for (const TransitionMethod method : {TransitionMethod::Predictive, TransitionMethod::Static,
                                          TransitionMethod::Dynamic, TransitionMethod::TargetLaw}) {
        if (const auto found = std::ranges::find(plans, method, &MethodPlan::method); found != plans.end()) {
            ordered.push_back(&*found);
        }
    }
    return ordered;
}

/// The range in which to draw a quantity: what the courses cover, and the limits that are not far from that. A course
/// that runs away is left to leave the plot.
Range transitionRange(const Transition& transition, const MethodPlans& plans, int quantity, double margin) {
    const auto [low, high] = std::minmax(transition.atStart[quantity], transition.atTarget[quantity]);
    Range view{low, high};
    const Range limits = transition.ranges[quantity];
    for (const MethodPlan& one : plans) {
        view = view.unitedWith(one.plan.course.extentOf(quantity));
    }
    const double width = std::max(view.width(), 0.01 * transition.spans[quantity]);
    view.low = limits.low > view.low - width ? std::min(view.low, limits.low) : view.low;
    view.high = limits.high < view.high + width ? std::max(view.high, limits.high) : view.high;
    const double beyond = limits.isBounded() ? limits.width() : 5 * transition.spans[quantity];
    view = {std::max(view.low, limits.low - beyond), std::min(view.high, limits.high + beyond)};
    const double room = margin * std::max(view.width(), 0.01 * transition.spans[quantity]);
    return {view.low - room, view.high + room};
}

/// Shades what lies outside the limits, far beyond the view, beneath the panel's other series.
void shadeOutside(Panel& panel, Range xLimits, Range yLimits, Range xView, Range yView) {
    const Range x{xView.at(-50), xView.at(51)};
    const Range y{yView.at(-50), yView.at(51)};
    SeriesBuilder outline;
    for (const auto& [across, up] :
         {std::pair(Range{x.low, xLimits.low}, y), std::pair(Range{xLimits.high, x.high}, y),
          std::pair(x, Range{y.low, yLimits.low}), std::pair(x, Range{yLimits.high, y.high})}) {
        if (across.width() > 0 && up.width() > 0) {
            outline.x.insert(outline.x.end(), {across.low, across.high, across.high, across.low, notANumber});
            outline.y.insert(outline.y.end(), {up.low, up.low, up.high, up.high, notANumber});
        }
    }
    if (!outline.x.empty()) {
        panel.series.insert(panel.series.begin(), {.label = "beyond a limit",
                                                   .style = Style::Region,
                                                   .colour = greyShade,
                                                   .x = share(std::move(outline.x)),
                                                   .y = share(std::move(outline.y))});
    }
}

/// With `across` negative, against time.
void addCourse(Panel& panel, const MethodPlan& one, int across, int up) {
    SeriesBuilder curve;
    for (const Moment& moment : one.plan.course.moments) {
        curve.add(across < 0 ? moment.time : moment.quantities[across], moment.quantities[up]);
    }
    curve.moveInto(panel, lookOf(one.method));
}

void addSwitches(Panel& panel, const MethodPlan& one, int quantity) {
    const std::vector<Moment>& moments = one.plan.course.moments;
    SeriesBuilder switches;
    for (const Stage& stage : one.plan.stages) {
        if (stage.time <= one.plan.course.time()) {
            const Moment& moment = *std::prev(std::ranges::upper_bound(moments, stage.time, {}, &Moment::time));
            switches.add(moment.time, moment.quantities[quantity]);
        }
    }
    switches.moveInto(panel, knotsOf(one.method, "switch"));
}

/// The branches in ink, which leaves the colours to the methods.
std::vector<Series> plainBranches(const Panel& panel) {
    std::vector<Series> branches;
    std::ranges::copy_if(panel.series, std::back_inserter(branches),
                         [](const Series& series) { return series.style != Style::SpecialPoint; });
    for (Series& branch : branches) {
        branch.style = branch.style == Style::StableBranch ? Style::FoldCurve : Style::Limit;
    }
    return branches;
}

/// How often the branches pass a level of something that is computed from their points.
int passesOf(const Diagram& diagram, double level, const std::function<double(const SteadyPoint&)>& valueOf) {
    int passes = 0;
    for (const Branch& branch : diagram.branches) {
        for (int i = 1; i < sizeOf(branch.points); ++i) {
            passes += (valueOf(branch.points[i - 1]) < level) == (valueOf(branch.points[i]) < level) ? 0 : 1;
        }
    }
    return passes;
}

} // namespace

TransitionDiagram::TransitionDiagram(const Request& request, const TransitionInputs& inputs, const TransitionEnds& ends)
    : quantities_(inputs.plant.quantities()), ranges_(inputs.ranges) {
    Plant plant = inputs.plant;
    const auto first = static_cast<int>(std::ranges::find(inputs.isFedBack, true) - inputs.isFedBack.begin());
    handle_ = plant.firstHandle() + first;
    parameter_ = inputs.handles[first].index;
    Range range = inputs.handles[first].range;
    for (const auto& [tag, position] : {std::pair("start", ends.start), std::pair("target", ends.target)}) {
        if (position.size() > 0) {
            const double value = ends_.emplace_back(tag, plant.quantitiesAt(position)).second[handle_];
            range = range.unitedWith({value - 0.05 * range.width(), value + 0.05 * range.width()});
        }
    }
    for (int end = 0; end < std::max(1, sizeOf(ends_)); ++end) {
        Variant variant{request.model, request.setting};
        NamedValues others;
        for (int j = 0; j < sizeOf(inputs.handles); ++j) {
            double& value = variant.setting.parameters[inputs.handles[j].index];
            value = ends_.empty() ? value : ends_[end].second[plant.firstHandle() + j];
            others[quantities_[plant.firstHandle() + j].name] = roundedTo(value, 10);
        }
        const std::string& name = quantities_[handle_].name;
        others.erase(name);
        if (!ends_.empty()) {
            std::copy_n(ends_[end].second.begin(), plant.firstHandle(), variant.setting.initial.begin());
        }
        if (sheets_.empty() || others != sheets_.front().otherHandles) {
            const Options options(findKind("bifurcation")->options, {{"parameter", name}, {"show", inputs.shown}}, {});
            sheets_.push_back(
                {{variant.model, variant.setting, options},
                 diagramView(request, variant, {"diagram", "Path over the diagram", name, range, inputs.shown}),
                 others});
        }
    }
}

Figure TransitionDiagram::figure(const Transition* transition, const MethodPlans& plans) const {
    Figure figure = sheets_.front().view.figure;
    if (transition != nullptr) {
        figure.x.range = transitionRange(*transition, plans, handle_, 0.08);
        figure.x.isLogarithmic = false;
    } else {
        figure.title = "Steady states";
    }
    for (int i = 0; i < sizeOf(figure.panels); ++i) {
        Panel& panel = figure.panels[i];
        const int up = indexOfName(quantities_, panel.y.name);
        Range extent = emptyRange;
        for (const Series& series : panel.series) {
            extent = extent.unitedWith(extentOf(*series.y));
        }
        if (transition != nullptr) {
            panel.series = plainBranches(panel);
        }
        for (Series series :
             sheets_.size() > 1 ? plainBranches(sheets_.back().view.figure.panels[i]) : std::vector<Series>()) {
            series.label += " at the target's " + listed(namesIn(sheets_.back().otherHandles));
            series.isPinned = true;
            series.colour = pinnedPurple;
            panel.series.push_back(std::move(series));
        }
        if (transition != nullptr) {
            panel.y.range = transitionRange(*transition, plans, up, 0.2);
            addPlans(panel, *transition, plans, up);
        } else if (extent.width() > 0) {
            panel.y.range = Range{extent.at(-0.07), extent.at(1.07)};
        }
        for (const auto& [tag, values] : ends_) {
            panel.series.push_back(
                {.style = Style::Start, .x = share({values[handle_]}), .y = share({values[up]}), .tag = tag});
        }
        if (panel.y.range) {
            shadeOutside(panel, ranges_[handle_], ranges_[up], figure.x.range.value_or(Range()), *panel.y.range);
        }
    }
    return figure;
}

void TransitionDiagram::addPlans(Panel& panel, const Transition& transition, const MethodPlans& plans, int up) const {
    Plant plant = transition.plant;
    for (const MethodPlan* one : inDrawingOrder(plans)) {
        addCourse(panel, *one, handle_, up);
        SeriesBuilder points;
        for (int i = 1; isSchedule(one->method) && i < sizeOf(one->plan.stages) - 1; ++i) {
            const Vector& values = plant.quantitiesAt(one->plan.stages[i].law.point);
            points.add(values[handle_], values[up]);
        }
        points.moveInto(panel, knotsOf(one->method, "point"));
    }
}

/// One value tells the state if the branches pass it only once. It then stays a steady state when a slider moves.
NamedValues TransitionDiagram::valuesAt(const Sheet& sheet, const Pick& pick, int panel) const {
    const Model& model = *sheet.request.model;
    const std::string& name = sheet.view.figure.panels.at(panel).y.name;
    DiagramOutputs outputs(model, sheet.request.setting, parameter_);
    const auto outputOf = [&, output = indexOfName(model.outputs(), name)](const SteadyPoint& point) {
        return outputs.at(point.parameter, point.states)[output];
    };
    NamedValues values = sheet.otherHandles;
    if (passesOf(sheet.view.diagram, roundedTo(pick.y, 5), outputOf) == 1) {
        values[name] = roundedTo(pick.y, 5);
    } else if (passesOf(sheet.view.diagram, roundedTo(pick.x, 5), &SteadyPoint::parameter) == 1) {
        values[quantities_[handle_].name] = roundedTo(pick.x, 5);
    } else {
        values[name] = roundedTo(pick.y, 10);
        values[quantities_[handle_].name] = roundedTo(pick.x, 10);
    }
    return values;
}

std::optional<Pick> TransitionDiagram::pick(const Click& click) const {
    for (const Sheet& sheet : std::span(sheets_).first(click.figure == "diagram" ? sheets_.size() : 0)) {
        if (std::optional<Pick> pick = pickInDiagram(sheet.request, sheet.view.diagram, parameter_, click)) {
            const NamedValues values = valuesAt(sheet, *pick, click.panel);
            NameList parts;
            for (const auto& [name, value] : values) {
                parts.push_back(quantityText(name, value, "", 5));
            }
            pick->actions = {{"Start at " + joined(parts, ", "), {{"from", values}}},
                             {"End at " + joined(parts, ", "), {{"to", values}}}};
            return pick;
        }
    }
    return std::nullopt;
}

Figure courseFigure(std::string name, std::string title, const Request& request, const NameList& shown,
                    const Transition& transition, const MethodPlans& plans) {
    const Plant& plant = transition.plant;
    // The long rest at the target would squeeze all that happens.
    double until = 0;
    for (const MethodPlan& one : plans) {
        const double arrival = one.plan.course.arrivalTime(transition);
        until = std::max(until, arrival > 0 ? std::min(1.5 * arrival, transition.horizon) : transition.horizon);
    }
    const Range times{-0.02 * until, until};
    Figure figure{std::move(name), std::move(title), {"t", request.timeUnit, times}};
    NameList names = shown;
    for (int i = plant.firstHandle(); i < plant.firstLet() && sizeOf(names) < mostPanels; ++i) {
        names.push_back(plant.quantities()[i].name);
    }
    for (const std::string& own : names) {
        const int quantity = indexOfName(plant.quantities(), own);
        Panel& panel = figure.panels.emplace_back(Panel{axisOf(plant.quantities()[quantity])});
        panel.y.range = transitionRange(transition, plans, quantity, 0.1);
        for (const MethodPlan* one : inDrawingOrder(plans)) {
            addCourse(panel, *one, -1, quantity);
            if (isSchedule(one->method)) {
                addSwitches(panel, *one, quantity);
            }
        }
        shadeOutside(panel, {}, transition.ranges[quantity], times, *panel.y.range);
    }
    return figure;
}

} // namespace retort
