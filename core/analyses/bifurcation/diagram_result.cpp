#include "analyses/bifurcation/diagram_result.h"

#include "analyses/api/shared_parts.h"
#include "analyses/bifurcation/diagram_figure.h"
#include "analyses/bifurcation/diagram_pick.h"
#include "analyses/bifurcation/diagram_tables.h"
#include "analyses/bifurcation/diagram_words.h"
#include "analyses/fields/grid_check.h"
#include "analyses/fields/profile_figures.h"
#include "dynamics/cycles/cycle_diagram.h"
#include "dynamics/steady/integrating_states.h"
#include "support/text.h"

#include <set>

namespace retort {
namespace {

/// All that can be shown of a diagram that is not finished.
Result drawnDiagram(const Request& request, const Diagram& diagram, FreeParameter parameter) {
    const Parameter& swept = request.model->parameters()[parameter.index];
    return {.summary = diagramConclusion(*request.model, diagram, swept),
            .figures = diagramFigures(request, diagram, parameter),
            .sweptParameters = {swept.name},
            .pick = [kept = request.detached(), shared = std::make_shared<const Diagram>(diagram),
                     parameter](const Click& click) { return pickInDiagram(kept, *shared, parameter.index, click); }};
}

/// Cycles and thresholds are found with an integrating level held, and so before this.
Diagram withIntegrators(Diagram diagram, int count) {
    for (Branch& branch : diagram.branches) {
        for (SteadyPoint& point : branch.points) {
            addIntegrators(point.spectrum, count);
        }
    }
    return diagram;
}

/// At the special points, and at the values that `at` asks for.
std::vector<Figure> profilesOnDiagram(const Request& request, const Diagram& diagram, const DiagramOptions& options) {
    constexpr int mostCurves = 12;
    const Parameter& swept = request.model->parameters()[options.parameter.index];
    std::vector<LabelledOutputs> moments;
    const std::set<double> asked(options.at.begin(), options.at.end());
    for (const Branch& branch : diagram.branches) {
        for (const SteadyPoint& point : branch.points) {
            if ((point.type || asked.contains(point.parameter)) && sizeOf(moments) < mostCurves) {
                Numbers parameters = request.setting.parameters;
                parameters[options.parameter.index] = point.parameter;
                const std::string noun = point.type ? nounFor(*point.type) : nameOf(point.stability());
                moments.push_back({{.label = noun + ", " + quantityText(swept.name, point.parameter, swept.unit, 4),
                                    .colour = sizeOf(moments)},
                                   outputsAt(*request.model, parameters, point.states, point.vars),
                                   parameters});
            }
        }
    }
    return profileFigures(*request.model, shownProfiles(request), moments);
}

} // namespace

DiagramOptions diagramOptionsOf(const Request& request) {
    const int index = indexOfName(request.model->parameters(), request.options.get<std::string>("parameter"));
    DiagramOptions options{.parameter = {index, request.options.range("range").value_or(
                                                    rangeOrAround(request.model->parameters()[index]))},
                           .at = request.options.get<NumberList>("at"),
                           .doublings = static_cast<int>(request.options.get<double>("doublings"))};
    const Range range = options.parameter.range;
    for (const double value : options.at) {
        if (!range.contains(value)) {
            throw request.options.error("at", "'at' holds " + briefNumber(value) + ", which is outside the range [" +
                                                  briefNumber(range.low) + ", " + briefNumber(range.high) + "]");
        }
    }
    return options;
}

Result diagramResult(const Request& request, Effort effort) {
    DiagramOptions options = diagramOptionsOf(request);
    options.effort = effort;
    const Model& model = *request.model;
    const int integrators = integratorCount(model, request.setting, {options.parameter});
    DiagramListener publish;
    if (request.publish) {
        publish = [&](const Diagram& partial) {
            Result view = drawnDiagram(request, withIntegrators(partial, integrators), options.parameter);
            view.summary = partial.points.empty() ? "Searching…" : view.summary + " Searching…";
            request.publish(std::move(view));
        };
    }
    Diagram diagram = traceSteadyDiagram(model, request.setting, options, request.monitor, publish);
    if (request.options.get<bool>("cycles")) {
        addCycles(diagram, model, request.setting, options, request.monitor, publish);
    }
    const std::vector<Threshold> thresholds = findThresholds(diagram, model, request.setting, options.parameter);
    diagram = withIntegrators(std::move(diagram), integrators);
    Result result = drawnDiagram(request, diagram, options.parameter);
    result.values = {{"branches", static_cast<double>(diagram.branches.size())},
                     {"families", static_cast<double>(diagram.families.size())},
                     {"points", static_cast<double>(diagram.points.size())},
                     {"exhaustive", diagram.isExhaustive}};
    result.warnings = diagram.warnings;
    result.failure = diagram.failure;
    const ThresholdWords words(request, diagram, model.parameters()[options.parameter.index]);
    result.findings = words.sentences(thresholds);
    if (effort == Effort::Thorough) {
        result.tables = diagramTables(request, diagram, options.parameter.index);
        result.tables.push_back(words.table(thresholds));
        std::ranges::move(profilesOnDiagram(request, diagram, options), std::back_inserter(result.figures));
        checkGridOfDiagram(result, request, diagram, options);
    }
    return result;
}

} // namespace retort
