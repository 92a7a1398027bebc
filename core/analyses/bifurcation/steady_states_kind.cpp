#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/fields/grid_check.h"
#include "analyses/fields/profile_figures.h"
#include "support/text.h"

namespace retort {
namespace {

Table steadyStateTable(const Request& request, const std::vector<SteadyState>& found) {
    const Model& model = *request.model;
    Table table{"states"};
    addStateColumns(table, model, found);
    table.columns.push_back(
        columnOf<Flags>("stable", "", found, [](const SteadyState& state) { return state.spectrum.isStable(); }));
    table.columns.push_back(
        columnOf<Texts>("character", "", found, [](const SteadyState& state) { return state.spectrum.character(); }));
    std::vector<std::vector<double>> rows;
    std::ranges::transform(found, std::back_inserter(rows), [&](const SteadyState& state) {
        return outputsAt(model, request.setting.parameters, state.states, state.vars);
    });
    for (int i = model.stateCount(); i < sizeOf(model.outputs()); ++i) {
        table.columns.push_back(
            columnOf(model.outputs()[i].name, model.outputs()[i].unit, rows, [i](const auto& row) { return row[i]; }));
    }
    return table;
}

Table eigenvalueTable(const Request& request, const std::vector<SteadyState>& found) {
    Numbers rows;
    Numbers real;
    Numbers imaginary;
    for (int i = 0; i < sizeOf(found); ++i) {
        for (const std::complex<double> value : found[i].spectrum.eigenvalues) {
            rows.push_back(i + 1);
            real.push_back(value.real());
            imaginary.push_back(value.imag());
        }
    }
    const std::string unit = perTime("1", request.timeUnit);
    return {"eigenvalues", {{"state", "", rows}, {"real", unit, real}, {"imaginary", unit, imaginary}}};
}

Figure eigenvalueFigure(const Request& request, const std::vector<SteadyState>& found) {
    const std::string unit = perTime("1", request.timeUnit);
    Figure figure{"eigenvalues", "Eigenvalues", {"real part", unit}, {{{"imaginary part", unit}}}};
    for (int i = 0; i < sizeOf(found); ++i) {
        SeriesBuilder points;
        for (const std::complex<double> value : found[i].spectrum.eigenvalues) {
            points.add(value.real(), value.imag());
        }
        Series look = steadyMarker(found[i].spectrum.stability());
        look.label += " steady state";
        look.tag = std::to_string(i + 1);
        points.moveInto(figure.panels[0], look);
    }
    return figure;
}

std::vector<Figure> steadyProfiles(const Request& request, const std::vector<SteadyState>& found) {
    std::vector<LabelledOutputs> profiles(request.model->profiles().empty() ? 0 : found.size());
    for (int i = 0; i < sizeOf(profiles); ++i) {
        profiles[i] = {steadyLook(found[i].spectrum.stability()),
                       outputsAt(*request.model, request.setting.parameters, found[i].states, found[i].vars),
                       request.setting.parameters};
    }
    return profileFigures(*request.model, shownProfiles(request), profiles);
}

std::string steadySummary(const Request& request, const SteadyStates& steady) {
    if (steady.found.empty()) {
        return steady.isExhaustive ? "There is no steady state inside the states' ranges."
                                   : "No steady state was found.";
    }
    std::vector<std::string> stable;
    for (const SteadyState& state : steady.found) {
        if (state.spectrum.isStable()) {
            stable.push_back("(" + statesText(*request.model, request.setting.parameters, state.states, state.vars) +
                             ")");
        }
    }
    const std::string count = (steady.isExhaustive ? "The states' ranges hold " : "The search found ") +
                              counted(sizeOf(steady.found), "steady state");
    if (const auto neutral = static_cast<int>(
            std::ranges::count_if(steady.found, [](const SteadyState& state) { return state.spectrum.isMarginal(); }));
        stable.empty() && neutral > 0) {
        const bool areAll = neutral == sizeOf(steady.found);
        const std::string meaning = " neutral: to first order, a disturbance neither grows nor dies away.";
        if (steady.isContinuum) {
            return std::string("The steady states are not isolated, and ") +
                   (areAll ? "are" : "some are unstable. The others are") + meaning;
        }
        return count + "; " + (areAll && neutral == 1 ? "it" : std::to_string(neutral)) +
               (neutral == 1 ? " is" : " are") + meaning;
    }
    if (stable.empty()) {
        return count + (steady.found.size() == 1 ? "; it is not stable." : "; none is stable.");
    }
    return count + "; " + std::to_string(stable.size()) + (stable.size() == 1 ? " is stable" : " are stable") +
           (stable.size() <= 3 ? ": " + listed(stable) : "") + ".";
}

Result runSteadyStates(const Request& request) {
    const SteadyStates steady = findSteadyStates(*request.model, request.setting, Effort::Thorough, request.monitor);
    const auto stable =
        std::ranges::count_if(steady.found, [](const SteadyState& state) { return state.spectrum.isStable(); });
    Result result{.summary = steadySummary(request, steady),
                  .values = {{"count", static_cast<double>(steady.found.size())},
                             {"stable", static_cast<double>(stable)},
                             {"exhaustive", steady.isExhaustive}},
                  .tables = {steadyStateTable(request, steady.found), eigenvalueTable(request, steady.found)},
                  .figures = steadyProfiles(request, steady.found),
                  .warnings = steady.warnings};
    result.figures.push_back(eigenvalueFigure(request, steady.found));
    checkGridOfSteadyStates(result, request, steady.found);
    if (request.monitor.isCancelled()) {
        result.failure = Diagnostic({}, "cancelled", "the search was cancelled and is incomplete");
    }
    return result;
}

} // namespace

AnalysisKind steadyStatesKind() {
    return {.name = "steady_states",
            .title = "Steady states",
            .help = "Finds all steady states inside the states' ranges, with their eigenvalues and stability.",
            .options = {setOption(), profilesOption(), gridCheckOption()},
            .run = runSteadyStates,
            .check = [](const Request& request) {
                shownProfiles(request);
                requireCheckableGrid(request);
            }};
}

} // namespace retort
