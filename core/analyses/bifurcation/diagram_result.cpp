#include "analyses/bifurcation/diagram_result.h"

#include "analyses/api/shared_parts.h"
#include "analyses/bifurcation/diagram_figure.h"
#include "analyses/bifurcation/diagram_pick.h"
#include "analyses/bifurcation/diagram_words.h"
#include "analyses/fields/grid_check.h"
#include "analyses/fields/profile_figures.h"
#include "dynamics/cycles/cycle_diagram.h"
#include "support/text.h"

namespace retort {
namespace {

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
            rows.push_back({i + 1, &point, outputs.at(point)});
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
         columnOf("period", request.timeUnit, points, [](Point point) { return point.period.value_or(notANumber); }),
         columnOf("branch", "", points, [](Point point) { return point.period ? notANumber : point.branch + 1; }),
         columnOf("family", "", points, [](Point point) { return point.period ? point.branch + 1 : notANumber; })});
    return table;
}

Table cycleTable(const Request& request, const Diagram& diagram, const Parameter& parameter) {
    struct Row : CyclePoint {
        int branch = 0;
    };
    std::vector<Row> rows;
    for (int i = 0; i < sizeOf(diagram.cycleBranches); ++i) {
        for (const CyclePoint& point : diagram.cycleBranches[i].points) {
            rows.push_back({point, i + 1});
        }
    }
    Table table{"cycles",
                {columnOf("family", "", rows, &Row::branch),
                 columnOf(parameter.name, parameter.unit, rows, &Row::parameter),
                 columnOf("period", request.timeUnit, rows, &Row::period),
                 columnOf<Flags>("stable", "", rows, &Row::isStable)}};
    for (int i = 0; i < request.model->stateCount(); ++i) {
        const State& state = request.model->states()[i];
        table.columns.push_back(
            columnOf(state.name + "_min", state.unit, rows, [i](const Row& row) { return row.extents[i].low; }));
        table.columns.push_back(
            columnOf(state.name + "_max", state.unit, rows, [i](const Row& row) { return row.extents[i].high; }));
    }
    const auto leading = [](const Row& row) {
        return row.multipliers.empty() ? std::complex(notANumber, notANumber) : row.multipliers.front();
    };
    table.columns.push_back(columnOf("multiplier_real", "", rows, [&](const Row& row) { return leading(row).real(); }));
    table.columns.push_back(
        columnOf("multiplier_imaginary", "", rows, [&](const Row& row) { return std::abs(leading(row).imag()); }));
    return table;
}

/// The conclusion and figures of a diagram, which are also shown while it is unfinished.
Result drawnDiagram(const Request& request, const Diagram& diagram, FreeParameter parameter) {
    const Parameter& swept = request.model->parameters()[parameter.index];
    return {.summary = diagramConclusion(*request.model, diagram, swept),
            .figures = diagramFigures(request, diagram, parameter),
            .sweptParameters = {swept.name},
            .pick = [kept = request.detached(), shared = std::make_shared<const Diagram>(diagram),
                     parameter](const Click& click) { return pickInDiagram(kept, *shared, parameter.index, click); }};
}

/// The profiles of fields at the special points, and at the values that `at` asks for.
std::vector<Figure> profilesOnDiagram(const Request& request, const Diagram& diagram, const DiagramOptions& options) {
    constexpr int mostCurves = 12;
    const Parameter& swept = request.model->parameters()[options.parameter.index];
    std::vector<LabelledOutputs> profiles;
    const std::set<double> asked(options.at.begin(), options.at.end());
    for (const Branch& branch : diagram.branches) {
        for (const SteadyPoint& point : branch.points) {
            if ((point.type || asked.contains(point.parameter)) && sizeOf(profiles) < mostCurves) {
                Numbers parameters = request.setting.parameters;
                parameters[options.parameter.index] = point.parameter;
                const std::string noun = point.type ? nounFor(*point.type) : nameOf(point.stability());
                profiles.push_back({{.label = noun + ", " + quantityText(swept.name, point.parameter, swept.unit, 4),
                                     .colour = sizeOf(profiles)},
                                    outputsAt(*request.model, parameters, point.states, point.vars),
                                    parameters});
            }
        }
    }
    return profileFigures(*request.model, shownProfiles(request), profiles);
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
            throw request.options.error("at", "out-of-range",
                                        "'at' holds " + briefNumber(value) + ", which is outside the range [" +
                                            briefNumber(range.low) + ", " + briefNumber(range.high) + "]");
        }
    }
    return options;
}

Result diagramResult(const Request& request, Effort effort) {
    DiagramOptions options = diagramOptionsOf(request);
    options.effort = effort;
    const Model& model = *request.model;
    DiagramListener publish;
    if (request.publish) {
        publish = [&](const Diagram& partial) {
            Result view = drawnDiagram(request, withIntegrators(partial), options.parameter);
            view.summary = partial.points.empty() ? "Searching…" : view.summary + " Searching…";
            request.publish(std::move(view));
        };
    }
    Diagram diagram = traceSteadyDiagram(model, request.setting, options, request.monitor, publish);
    if (request.options.get<bool>("cycles")) {
        addCycles(diagram, model, request.setting, options, request.monitor, publish);
    }
    const std::vector<Threshold> thresholds = findThresholds(diagram, model, request.setting, options.parameter);
    diagram = withIntegrators(std::move(diagram));
    Result result = drawnDiagram(request, diagram, options.parameter);
    result.values = {{"branches", static_cast<double>(diagram.branches.size())},
                     {"families", static_cast<double>(diagram.cycleBranches.size())},
                     {"points", static_cast<double>(diagram.points.size())},
                     {"exhaustive", diagram.isExhaustive}};
    result.warnings = diagram.warnings;
    result.failure = diagram.failure;
    describeThresholds(result, request, diagram, options.parameter, thresholds);
    if (effort != Effort::Thorough) {
        result.tables.clear();
        return result;
    }
    const Parameter& swept = model.parameters()[options.parameter.index];
    result.tables.insert(result.tables.begin(),
                         {pointTable(request, diagram.points, swept),
                          branchTable(request, diagram, options.parameter.index), cycleTable(request, diagram, swept)});
    std::ranges::move(profilesOnDiagram(request, diagram, options), std::back_inserter(result.figures));
    checkGridOfDiagram(result, request, diagram, options);
    return result;
}

} // namespace retort
