#include "analyses/diagram_figure.h"

#include "analyses/shared_parts.h"

#include <utility>

namespace retort {
namespace {

struct PointLook {
    PointType type;
    Style style;
    std::string_view tag;
};

constexpr auto pointLooks = std::to_array<PointLook>({
    {PointType::Fold, Style::Fold, "F"},
    {PointType::Hopf, Style::Hopf, "H"},
    {PointType::Branch, Style::BranchPoint, "BP"},
});

void addBranches(Panel& panel, const Diagram& diagram, DiagramOutputs& outputs, int output) {
    SeriesBuilder stable;
    SeriesBuilder unstable;
    for (const Branch& branch : diagram.branches) {
        double before = notANumber;
        for (int i = 0; i < sizeOf(branch.points); ++i) {
            const SteadyPoint& point = branch.points[i];
            const double value = outputs.at(point.parameter, point.states)[output];
            if (i > 0) {
                const SteadyPoint& previous = branch.points[i - 1];
                (previous.isStable() || point.isStable() ? stable : unstable)
                    .addSegment(previous.parameter, before, point.parameter, value);
            }
            before = value;
        }
    }
    stable.moveInto(panel, {.label = "stable", .style = Style::StableBranch});
    unstable.moveInto(panel, {.label = "unstable", .style = Style::UnstableBranch});
}

void addSpecialPoints(Panel& panel, const Diagram& diagram, DiagramOutputs& outputs, int output) {
    for (const PointLook& look : pointLooks) {
        SeriesBuilder points;
        for (const SpecialPoint& point : diagram.points) {
            if (point.type == look.type) {
                points.add(point.parameter, outputs.at(point.parameter, point.states)[output]);
            }
        }
        points.moveInto(panel, {.label = nounFor(look.type), .style = look.style, .tag = std::string(look.tag)});
    }
}

} // namespace

FreeParameter freeParameterOf(const Request& request) {
    const int index = indexOfName(request.model->parameters(), request.options.get<std::string>("parameter"));
    return {index, request.options.range("range").value_or(rangeOrAround(request.model->parameters()[index]))};
}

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

Figure diagramFigure(const Request& request, const Diagram& diagram) {
    const FreeParameter free = freeParameterOf(request);
    Figure figure{.name = "diagram", .title = "Diagram", .x = axisOf(request.model->parameters()[free.index])};
    figure.x.range = free.range;
    figure.x.isLogarithmic = free.range.low > 0 && free.range.high >= 150 * free.range.low;
    DiagramOutputs outputs(*request.model, request.setting, free.index);
    for (const int output : shownOutputs(request)) {
        Panel panel{axisOf(request.model->outputs()[output])};
        addBranches(panel, diagram, outputs, output);
        addSpecialPoints(panel, diagram, outputs, output);
        figure.panels.push_back(std::move(panel));
    }
    return figure;
}

} // namespace retort
