#include "analyses/bifurcation/diagram_tables.h"

#include "analyses/api/shared_parts.h"
#include "analyses/bifurcation/diagram_figure.h"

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
        int family = 0;
    };
    std::vector<Row> rows;
    for (int i = 0; i < sizeOf(diagram.families); ++i) {
        for (const CyclePoint& point : diagram.families[i].points) {
            rows.push_back({point, i + 1});
        }
    }
    Table table{"cycles",
                {columnOf("family", "", rows, &Row::family),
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

} // namespace

std::vector<Table> diagramTables(const Request& request, const Diagram& diagram, int parameter) {
    const Parameter& swept = request.model->parameters()[parameter];
    return {pointTable(request, diagram.points, swept), branchTable(request, diagram, parameter),
            cycleTable(request, diagram, swept)};
}

} // namespace retort
