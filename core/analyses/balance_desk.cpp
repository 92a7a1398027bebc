#include "analyses/data_figures.h"
#include "analyses/desk.h"
#include "analyses/flowsheet_figure.h"
#include "analyses/shared_parts.h"
#include "support/text.h"

#include <numeric>

namespace retort {
namespace {

constexpr int mostDrawnRows = 60;
constexpr int mostValuesTold = 40;

/// Which unknowns each balance holds; or, without balances, which parameters each let follows.
Figure structureFigure(const Request& request) {
    const Model& model = *request.model;
    const bool showsLets = model.equations().balances.empty();
    std::vector<int> parameters(showsLets ? model.parameters().size() : 0);
    std::iota(parameters.begin(), parameters.end(), 0);
    const BalanceSystem system(model, request.setting, parameters);
    const int first = showsLets ? system.rowOf(system.unknownCount()) : 0;
    const int rows = std::min(showsLets ? sizeOf(model.equations().lets) : system.equationCount(), mostDrawnRows);
    const Texts columns = namesOf(std::span(system.quantities()).first(std::min(system.unknownCount(), mostDrawnRows)));
    Texts names(rows);
    SeriesBuilder marks;
    for (int row = 0; row < rows; ++row) {
        names[rows - 1 - row] =
            showsLets ? model.equations().lets[row].name : "line " + std::to_string(system.equations()[row].place.line);
        for (const int column : system.columnsOf(first + row)) {
            if (column < sizeOf(columns)) {
                marks.add(column + 1, rows - row);
            }
        }
    }
    Panel panel{axisOfNames(showsLets ? "let" : "balance", std::make_shared<const Texts>(names))};
    marks.moveInto(panel, {.style = Style::Knot, .colour = 2});
    return {"structure",
            "Structure",
            axisOfNames(showsLets ? "parameter" : "unknown", std::make_shared<const Texts>(columns)),
            {panel}};
}

void tellValues(Result& result, const BalanceSystem& system, const Closure& closure) {
    const int open = system.unknownCount() - system.equationCount() + sizeOf(closure.dependentBalances);
    if (open > 0) {
        result.findings.push_back(counted(system.unknownCount(), "unknown") + " and " +
                                  counted(system.equationCount(), "balance") + " leave " +
                                  counted(open, "degree of freedom", "degrees of freedom") + ".");
        result.findings.emplace_back(
            "To fix them from measurements, import those and choose Project > Add reconciliation.");
    }
    for (int i = 0; i < sizeOf(closure.estimates) && sizeOf(result.findings) < mostValuesTold; ++i) {
        if (const Variable& variable = system.quantities()[i]; !std::isnan(closure.estimates[i].value)) {
            result.findings.push_back(quantityText(variable.name, closure.estimates[i].value, variable.unit, 5));
        }
    }
}

Result solveBalances(const Request& request) {
    const Model& model = *request.model;
    const std::optional<Figure> flowsheet = flowsheetFigure(
        model.equations().flowsheet, [](const Flowsheet::Stream& stream) { return StreamMark{.text = stream.name}; });
    Result result{.figures = {flowsheet ? *flowsheet : structureFigure(request)}};
    const BalanceSystem system(model, request.setting, {});
    const Measurements none;
    const FitProblem problem(system, none);
    const Closure closure =
        closureOf(problem, findBestFit(problem, nullptr, false, request.monitor), 0.95, request.monitor);
    result.failure = closure.failure;
    result.warnings = closure.warnings;
    if (closure.fit.isClosed()) {
        tellValues(result, system, closure);
    }
    return result;
}

} // namespace

const AnalysisKind& deskBalancesKind() {
    static const AnalysisKind kind{
        .title = "Balances", .options = {setOption()}, .run = solveBalances, .demand = ModelDemand::Balances};
    return kind;
}

} // namespace retort
