#include "analyses/diagram_figure.h"

#include "analyses/shared_parts.h"

#include <utility>

namespace retort {
namespace {

/// Sorts the segments of curves into a stable and an unstable series, and their special points by type.
class CurveSorter {
public:
    template <class Point, class ValueOf>
    void add(const std::vector<Point>& points, const ValueOf& valueOf, bool marksPoints) {
        double before = notANumber;
        for (int i = 0; i < sizeOf(points); ++i) {
            const Point& point = points[i];
            const double value = valueOf(point);
            if (i > 0) {
                (isStable(points[i - 1]) || isStable(point) ? stable_ : unstable_)
                    .addSegment(points[i - 1].parameter, before, point.parameter, value);
            }
            if (point.type && marksPoints) {
                mark(*point.type, point.parameter, value);
            }
            before = value;
        }
    }

    void moveLinesInto(Panel& panel, const std::string& noun, Style stable, Style unstable) {
        std::exchange(stable_, {}).moveInto(panel, {.label = "stable" + noun, .style = stable});
        std::exchange(unstable_, {}).moveInto(panel, {.label = "unstable" + noun, .style = unstable});
    }

    void moveMarkersInto(Panel& panel) {
        for (auto& [type, points] : markers_) {
            points.moveInto(panel, markerOf(type));
        }
    }

private:
    /// A point at which two curves meet is on both.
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

    SeriesBuilder stable_;
    SeriesBuilder unstable_;
    std::map<PointType, SeriesBuilder> markers_;
};

Panel diagramPanel(const Variable& variable, int output, const Diagram& diagram, DiagramOutputs& outputs) {
    Panel panel{axisOf(variable)};
    CurveSorter sorter;
    for (const Branch& branch : diagram.branches) {
        sorter.add(
            branch.points, [&](const SteadyPoint& point) { return outputs.at(point.parameter, point.states)[output]; },
            true);
    }
    sorter.moveLinesInto(panel, "", Style::StableBranch, Style::UnstableBranch);
    for (const CycleFamily& family : diagram.families) {
        sorter.add(
            family.points, [&](const CyclePoint& point) { return outputs.extentOn(point, output).high; }, true);
        sorter.add(
            family.points, [&](const CyclePoint& point) { return outputs.extentOn(point, output).low; }, false);
    }
    sorter.moveLinesInto(panel, " cycle", Style::StableCycle, Style::UnstableCycle);
    sorter.moveMarkersInto(panel);
    return panel;
}

Panel periodPanel(const Diagram& diagram, const std::string& timeUnit) {
    Panel panel{{"period", timeUnit}};
    CurveSorter sorter;
    Range periods{infinity, 0};
    for (const CycleFamily& family : diagram.families) {
        sorter.add(family.points, std::mem_fn(&CyclePoint::period), true);
        for (const CyclePoint& point : family.points) {
            periods = periods.unitedWith({point.period, point.period});
        }
    }
    sorter.moveLinesInto(panel, " cycle", Style::StableCycle, Style::UnstableCycle);
    sorter.moveMarkersInto(panel);
    panel.y.isLogarithmic = periods.high > 40 * periods.low;
    return panel;
}

} // namespace

DiagramOutputs::DiagramOutputs(const Model& model, const Setting& setting, int parameter)
    : parameters_(setting.parameters), parameter_(parameter), evaluator_(model.outputKernel(), parameters_),
      outputs_(model.outputs().size()) {}

const std::vector<double>& DiagramOutputs::at(double parameter, std::span<const double> states) {
    if (std::exchange(parameters_[parameter_], parameter) != parameter) {
        evaluator_.setParameters(parameters_);
    }
    evaluator_({0, states}, outputs_);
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
    for (const int output : shownOutputs(request)) {
        figures.front().panels.push_back(diagramPanel(request.model->outputs()[output], output, diagram, outputs));
    }
    if (!diagram.families.empty()) {
        // Cycles often fill only a sliver of the range, so this axis fits them.
        figures.push_back({"period", "Period", {x.name, x.unit}, {periodPanel(diagram, request.timeUnit)}});
    }
    return figures;
}

} // namespace retort
