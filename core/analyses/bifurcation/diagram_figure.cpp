#include "analyses/bifurcation/diagram_figure.h"

#include "analyses/api/shared_parts.h"

#include <utility>

namespace retort {
namespace {

/// A segment that ends at a special point, which is neutral, has the stability of its other end.
Stability stabilityBetween(const SteadyPoint& a, const SteadyPoint& b) {
    return a.isStable() || b.isStable() ? Stability::Stable : std::max(a.stability(), b.stability());
}

Stability stabilityBetween(const CyclePoint& a, const CyclePoint& b) {
    return a.isStable || b.isStable ? Stability::Stable : Stability::Unstable;
}

/// Sorts the segments of curves into series by their stability, and their special points by type.
class CurveSorter {
public:
    template <class Point, class ValueOf>
    void add(const std::vector<Point>& points, const ValueOf& valueOf, bool marksPoints) {
        double before = notANumber;
        for (int i = 0; i < sizeOf(points); ++i) {
            const Point& point = points[i];
            const double value = valueOf(point);
            if (i > 0) {
                lines_[stabilityBetween(points[i - 1], point)].addSegment(points[i - 1].parameter, before,
                                                                          point.parameter, value);
            }
            if (point.type && marksPoints) {
                mark(*point.type, point.parameter, value);
            }
            before = value;
        }
    }

    void moveBranchesInto(Panel& panel) {
        for (const Stability stability : {Stability::Stable, Stability::Unstable, Stability::Neutral}) {
            std::exchange(lines_[stability], {}).moveInto(panel, steadyLook(stability));
        }
    }

    void moveCyclesInto(Panel& panel) {
        lines_[Stability::Stable].moveInto(panel, {.label = "stable cycle", .style = Style::StableCycle});
        lines_[Stability::Unstable].moveInto(panel, {.label = "unstable cycle", .style = Style::UnstableCycle});
    }

    void moveMarkersInto(Panel& panel) {
        for (auto& [type, points] : markers_) {
            points.moveInto(panel, markerOf(type));
        }
    }

private:
    /// Adds a marker unless it is already there, as it is for the second of two curves that meet.
    void mark(PointType type, double x, double y) {
        SeriesBuilder& marked = markers_[type];
        for (int i = 0; i < sizeOf(marked.x); ++i) {
            if (std::abs(marked.x[i] - x) <= 1e-7 * std::abs(x) + 1e-300 &&
                std::abs(marked.y[i] - y) <= 1e-4 * std::abs(y) + 1e-12) {
                return;
            }
        }
        marked.add(x, y);
    }

    std::map<Stability, SeriesBuilder> lines_;
    std::map<PointType, SeriesBuilder> markers_;
};

/// The y range without the steep parts of branches near their asymptotes; nothing if that would gain little.
std::optional<Range> viewWithoutAsymptotes(const Panel& panel, const Axis& x,
                                           const std::vector<Asymptote>& asymptotes) {
    constexpr double hiddenShare = 0.04;
    const Range range = x.range.value_or(Range{});
    const auto shareOf = [&](double value) {
        return x.isLogarithmic ? std::log(value / range.low) / std::log(range.high / range.low)
                               : (value - range.low) / range.width();
    };
    Range whole = emptyRange;
    Range kept = emptyRange;
    for (const Series& series : panel.series) {
        whole = whole.unitedWith(extentOf(*series.y));
        for (int i = 0; i < sizeOf(*series.y); ++i) {
            const double y = (*series.y)[i];
            const auto isNear = [&](const Asymptote& asymptote) {
                return std::abs(shareOf((*series.x)[i]) - shareOf(asymptote.parameter)) < hiddenShare;
            };
            if (std::isfinite(y) && (series.style == Style::SpecialPoint || std::ranges::none_of(asymptotes, isNear))) {
                kept = kept.unitedWith({y, y});
            }
        }
    }
    if (!(kept.width() > 0 && whole.width() > 2 * kept.width())) {
        return std::nullopt;
    }
    return Range{std::max(kept.at(-0.3), whole.low) - 0.05 * kept.width(),
                 std::min(kept.at(1.3), whole.high) + 0.05 * kept.width()};
}

Panel diagramPanel(const Variable& variable, int output, const Diagram& diagram, DiagramOutputs& outputs) {
    Panel panel{axisOf(variable)};
    CurveSorter sorter;
    for (const Branch& branch : diagram.branches) {
        sorter.add(
            branch.points, [&](const SteadyPoint& point) { return outputs.at(point)[output]; }, true);
    }
    sorter.moveBranchesInto(panel);
    for (const LimitCycleBranch& branch : diagram.cycleBranches) {
        sorter.add(
            branch.points, [&](const CyclePoint& point) { return outputs.extentOn(point, output).high; }, true);
        sorter.add(
            branch.points, [&](const CyclePoint& point) { return outputs.extentOn(point, output).low; }, false);
    }
    sorter.moveCyclesInto(panel);
    sorter.moveMarkersInto(panel);
    return panel;
}

Panel periodPanel(const Diagram& diagram, const std::string& timeUnit) {
    Panel panel{{"period", timeUnit}};
    CurveSorter sorter;
    Range periods{infinity, 0};
    for (const LimitCycleBranch& branch : diagram.cycleBranches) {
        sorter.add(branch.points, std::mem_fn(&CyclePoint::period), true);
        for (const CyclePoint& point : branch.points) {
            periods = periods.unitedWith({point.period, point.period});
        }
    }
    sorter.moveCyclesInto(panel);
    sorter.moveMarkersInto(panel);
    panel.y.isLogarithmic = periods.high > 40 * periods.low;
    return panel;
}

} // namespace

DiagramOutputs::DiagramOutputs(const Model& model, const Setting& setting, int parameter)
    : model_(model), parameters_(setting.parameters), parameter_(parameter),
      evaluator_(model.outputKernel(), parameters_), outputs_(model.outputs().size()) {}

const std::vector<double>& DiagramOutputs::at(double parameter, std::span<const double> states) {
    if (std::exchange(parameters_[parameter_], parameter) != parameter) {
        evaluator_.setParameters(parameters_);
    }
    evaluator_({0, states}, outputs_);
    return outputs_;
}

const std::vector<double>& DiagramOutputs::at(const SteadyPoint& point) {
    if (point.vars.empty()) {
        return at(point.parameter, point.states);
    }
    std::vector<double> parameters = parameters_;
    parameters[parameter_] = point.parameter;
    outputs_ = outputsAt(model_, parameters, point.states, point.vars);
    return outputs_;
}

std::vector<double> DiagramOutputs::along(const CyclePoint& cycle, int output) {
    const int samples = sizeOf(cycle.orbit->time);
    std::vector<double> values(samples + 1);
    for (int i = 0; i <= samples; ++i) {
        values[i] = at(cycle.parameter, cycle.orbit->statesAt(i % samples))[output];
    }
    return values;
}

Range DiagramOutputs::extentOn(const CyclePoint& cycle, int output) {
    return output < sizeOf(cycle.extents) ? cycle.extents[output] : extentOf(along(cycle, output));
}

Series markerOf(PointType type) {
    return {.label = nounFor(type), .style = Style::SpecialPoint, .colour = static_cast<int>(type), .tag = tagOf(type)};
}

std::vector<Figure> diagramFigures(const Request& request, const Diagram& diagram, FreeParameter parameter) {
    Axis x = axisOf(request.model->parameters()[parameter.index]);
    x.range = parameter.range;
    x.isLogarithmic = parameter.range.low > 0 && parameter.range.high >= 150 * parameter.range.low;
    std::vector<Figure> figures{{"diagram", "Diagram", x}};
    DiagramOutputs outputs(*request.model, request.setting, parameter.index);
    std::vector<Asymptote> asymptotes;
    for (const Branch& branch : diagram.branches) {
        asymptotes.insert(asymptotes.end(), branch.asymptotes.begin(), branch.asymptotes.end());
    }
    for (const int output : shownOutputs(request)) {
        Panel panel = diagramPanel(request.model->outputs()[output], output, diagram, outputs);
        panel.y.range = viewWithoutAsymptotes(panel, x, asymptotes);
        SeriesBuilder limits;
        for (const Asymptote& asymptote : asymptotes) {
            limits.add(asymptote.parameter, notANumber);
        }
        limits.moveInto(panel, {.label = "asymptote", .style = Style::Event});
        figures.front().panels.push_back(std::move(panel));
    }
    if (!diagram.cycleBranches.empty()) {
        // Cycles often fill only a sliver of the range, so this axis fits them.
        figures.push_back({"period", "Period", {x.name, x.unit}, {periodPanel(diagram, request.timeUnit)}});
    }
    return figures;
}

} // namespace retort
