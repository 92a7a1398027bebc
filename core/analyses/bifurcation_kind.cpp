#include "analyses/catalogue.h"
#include "analyses/diagram_figure.h"
#include "analyses/diagram_words.h"
#include "analyses/shared_parts.h"
#include "support/text.h"

namespace retort {
namespace {

DiagramOptions optionsOf(const Request& request) {
    DiagramOptions options{.parameter = freeParameterOf(request), .at = request.options.get<NumberList>("at")};
    const Range range = options.parameter.range;
    for (const double value : options.at) {
        if (!range.contains(value)) {
            throw request.options.error("at", "'at' holds " + briefNumber(value) + ", which is outside the range [" +
                                                  briefNumber(range.low) + ", " + briefNumber(range.high) + "]");
        }
    }
    return options;
}

Table branchTable(const Request& request, const Diagram& diagram, int parameterIndex) {
    struct Row {
        int branch;
        const SteadyPoint* point;
        std::vector<double> states; ///< Followed by the other outputs.
    };
    const Model& model = *request.model;
    const Parameter& parameter = model.parameters()[parameterIndex];
    DiagramOutputs outputs(model, request.setting, parameterIndex);
    std::vector<Row> rows;
    for (int i = 0; i < sizeOf(diagram.branches); ++i) {
        for (const SteadyPoint& point : diagram.branches[i].points) {
            rows.push_back({i + 1, &point, outputs.at(point.parameter, point.states)});
        }
    }
    Table table{"branches",
                {columnOf("branch", "", rows, &Row::branch),
                 columnOf(parameter.name, parameter.unit, rows, [](const Row& row) { return row.point->parameter; })}};
    addStateColumns(table, model, rows);
    table.columns.push_back(columnOf<Flags>("stable", "", rows, [](const Row& row) { return row.point->isStable(); }));
    table.columns.push_back(columnOf("largest_real_part", perTime("1", request.timeUnit), rows, [](const Row& row) {
        return row.point->spectrum.eigenvalues.empty() ? notANumber : row.point->spectrum.eigenvalues[0].real();
    }));
    for (int i = model.stateCount(); i < sizeOf(model.outputs()); ++i) {
        table.columns.push_back(columnOf(model.outputs()[i].name, model.outputs()[i].unit, rows,
                                         [i](const Row& row) { return row.states[i]; }));
    }
    return table;
}

Table pointTable(const Request& request, const std::vector<SpecialPoint>& points, const Parameter& parameter) {
    using Point = const SpecialPoint&;
    Table table{"points",
                {columnOf<Texts>("type", "", points, [](Point point) { return keyOf(point.type); }),
                 columnOf(parameter.name, parameter.unit, points, &SpecialPoint::parameter)}};
    addStateColumns(table, *request.model, points);
    table.columns.insert(
        table.columns.end(),
        {columnOf("frequency", perTime("rad", request.timeUnit), points,
                  [](Point point) { return point.frequency.value_or(notANumber); }),
         columnOf<Texts>("criticality", "", points, [](Point point) { return keyOf(point.criticality); }),
         columnOf("lyapunov_coefficient", "", points,
                  [](Point point) { return point.lyapunovCoefficient.value_or(notANumber); }),
         columnOf("branch", "", points, [](Point point) { return point.branch + 1; })});
    return table;
}

Result run(const Request& request) {
    const DiagramOptions options = optionsOf(request);
    const Parameter& parameter = request.model->parameters()[options.parameter.index];
    const DiagramListener publish = [&request](const Diagram& partial) {
        request.publish({.figures = {diagramFigure(request, partial)}});
    };
    const Diagram diagram = traceSteadyDiagram(*request.model, request.setting, options, request.monitor,
                                               request.publish ? publish : nullptr);
    return {.summary = specialPointsText(diagram, parameter),
            .values = {{"branches", static_cast<double>(diagram.branches.size())},
                       {"points", static_cast<double>(diagram.points.size())},
                       {"exhaustive", diagram.isExhaustive}},
            .tables = {pointTable(request, diagram.points, parameter),
                       branchTable(request, diagram, options.parameter.index)},
            .figures = {diagramFigure(request, diagram)},
            .warnings = diagram.warnings,
            .failure = diagram.failure};
}

} // namespace

AnalysisKind bifurcationKind() {
    return {.name = "bifurcation",
            .title = "Bifurcation diagram",
            .help = "Follows the steady states as one parameter varies, and locates the bifurcations.",
            .options =
                {setOption(),
                 {.name = "parameter", .type = OptionType::Parameter, .help = "The parameter that varies."},
                 {.name = "range",
                  .type = OptionType::Range,
                  .help = "The values that it takes.",
                  .automatic = "the slider's range"},
                 showOption(),
                 {.name = "cycles", .type = OptionType::Flag, .help = "Follow periodic orbits too.", .fallback = true},
                 {.name = "at",
                  .type = OptionType::Sequence,
                  .help = "The tables also have rows at exactly these values.",
                  .fallback = NumberList(),
                  .isRare = true}},
            .run = run,
            .check = [](const Request& request) {
                optionsOf(request);
                shownOutputs(request);
            }};
}

} // namespace retort
