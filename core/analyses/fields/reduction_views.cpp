#include "analyses/fields/reduction_views.h"

#include "analyses/api/shared_parts.h"
#include "analyses/control/design_views.h"
#include "analyses/data/data_figures.h"
#include "analyses/fields/grid_check.h"
#include "analyses/fields/profile_figures.h"
#include "model/fields/profiles.h"
#include "support/text.h"

#include <numeric>

namespace retort {
namespace {

constexpr int mostShapesDrawn = 6;
constexpr int mostEnergiesListed = 50;

/// Measured times appear only in the legend, so that the summary and the tables are reproducible.
std::string speedText(double speedUp) {
    const double factor = roundedTo(std::max(speedUp, 1 / speedUp), 2);
    if (!(factor >= 1.15)) {
        return std::isnan(factor) ? "" : ", about as fast";
    }
    return ", " + briefNumber(factor) + (speedUp > 1 ? " times as fast" : " times as slow");
}

void addTestRun(Result& result, const Request& request, int fullOutput, const ReductionValidation& validation) {
    const Variable& output = request.model->outputs()[fullOutput];
    const Numbers& time = validation.fullRun.atTimes.time;
    const Numbers& full = validation.fullRun.atTimes.outputs[fullOutput];
    Numbers reduced = validation.reducedRun.atTimes.outputs[validation.reducedOutput];
    reduced.resize(time.size(), notANumber);
    const Samples x = share(time);
    Figure figure{
        "test",
        "Test run",
        {"t", request.timeUnit},
        {{axisOf(output),
          {{.label = "full", .style = Style::Target, .x = x, .y = share(full)},
           {.label = "reduced" + speedText(validation.speedUp), .x = x, .y = share(reduced)}}},
         {{"error", output.unit}, {{.colour = 1, .x = x, .y = share(toValues(toVector(reduced) - toVector(full)))}}}}};
    Table table{"test",
                {{"t", request.timeUnit, time}, {"full", output.unit, full}, {"reduced", output.unit, reduced}}};
    for (const SampledInput& drive : validation.inputs) {
        const Parameter& parameter = request.model->parameters()[drive.parameter];
        table.columns.push_back(columnOf(parameter.name, parameter.unit, time,
                                         [&drive](double at) { return drive.valueAndSlopeAt(at).first; }));
        if (sizeOf(figure.panels) < 4) {
            figure.panels.push_back(
                {axisOf(parameter),
                 {{.style = Style::Trend, .colour = 2, .x = x, .y = share(*table.columns.back().numbers())}}});
        }
    }
    result.figures.push_back(std::move(figure));
    result.tables.push_back(std::move(table));
}

void addEnergies(Result& result, const Reduction& reduction) {
    const Vector shares = reduction.basis.energies / reduction.basis.energies.sum();
    const int count = std::min(sizeOf(shares), std::max(mostEnergiesListed, reduction.modeCount));
    const Numbers numbers = *counting(count);
    Numbers cumulative(count);
    std::partial_sum(shares.begin(), shares.begin() + count, cumulative.begin());
    result.tables.push_back(
        {"energy",
         {{"mode", "", numbers}, {"share", "", toValues(shares.head(count))}, {"cumulative", "", cumulative}}});
    Panel panel{{.name = "share of the energy", .isLogarithmic = true}};
    std::array<SeriesBuilder, 2> points;
    for (int k = 0; k < count; ++k) {
        points.at(k < reduction.modeCount ? 0 : 1).add(numbers[k], shares[k]);
    }
    points[0].moveInto(panel, {.label = "kept", .style = Style::StableState});
    points[1].moveInto(panel, {.label = "left out", .style = Style::UnstableState});
    result.figures.push_back({"energy", "Energy spectrum", {.name = "mode", .isWhole = true}, {panel}});
}

/// The modes have no values at the ends of a field, so their curves are extrapolated there.
void addShapes(Result& result, const Request& request, const ReducedModel& reduced) {
    const Model& model = *request.model;
    const Reduction& reduction = reduced.reduction;
    Table table{
        "modes",
        {columnOf<Texts>("state", "", reduction.projected, [&model](int state) { return model.states()[state].name; }),
         {"mean", "", toValues(reduction.basis.mean)}}};
    const Matrix shapes = reduction.shapes();
    for (int k = 0; k < reduction.modeCount; ++k) {
        table.columns.push_back({"mode_" + std::to_string(k + 1), "", toValues(shapes.col(k))});
    }
    result.tables.push_back(std::move(table));

    std::vector<LabelledOutputs> modes(std::min(reduction.modeCount, mostShapesDrawn));
    for (int k = 0; k < sizeOf(modes); ++k) {
        modes[k] = {{.label = "mode " + std::to_string(k + 1), .colour = k},
                    Numbers(model.outputs().size(), notANumber),
                    request.setting.parameters};
        for (int i = 0; i < sizeOf(reduction.projected); ++i) {
            modes[k].outputs[reduction.projected[i]] = reduction.basis.modes(i, k);
        }
    }
    std::vector<const Profile*> slow;
    for (const Profile& profile : model.profiles()) {
        if (std::ranges::count(reduction.projected, innerOutputsOf(profile).front()) > 0 && sizeOf(slow) < mostPanels) {
            slow.push_back(&profile);
        }
    }
    std::ranges::move(profileFigures(model, slow, modes, "modes", "Mode shapes"), std::back_inserter(result.figures));
}

Table groupTable(const Request& request, const ReducedModel& reduced, const ReductionValidation& validation) {
    const auto roleOf = [&reduced](const StateGroup& group) -> std::string {
        const auto countIn = [&group](const std::vector<int>& states) {
            const std::set<int> all(states.begin(), states.end());
            return std::ranges::count_if(group.states, [&all](int state) { return all.contains(state); });
        };
        if (const auto steady = countIn(reduced.reduction.steady); steady > 0) {
            return steady == sizeOf(group.states) ? "steady" : "partly steady";
        }
        return countIn(reduced.reduction.projected) > 0 ? "projected" : "kept";
    };
    return {"fields",
            {columnOf<Texts>("name", "", reduced.groups, &StateGroup::name),
             columnOf("states", "", reduced.groups, [](const StateGroup& group) { return sizeOf(group.states); }),
             columnOf("time_scale", request.timeUnit, reduced.timeScales,
                      [](double time) { return std::isinf(time) ? notANumber : time; }),
             {"proposed_slow", "", Flags(reduced.isProposedSlow.begin(), reduced.isProposedSlow.end())},
             columnOf<Texts>("role", "", reduced.groups, roleOf),
             {"relative_error", "", validation.groupErrors}}};
}

} // namespace

void addReductionViews(Result& result, const Request& request, const ReducedModel& reduced,
                       const ReductionValidation& validation) {
    result.tables.push_back(groupTable(request, reduced, validation));
    addTestRun(result, request, reduced.problem.output, validation);
    addEnergies(result, reduced.reduction);
    addShapes(result, request, reduced);
}

void addDiagramOverlay(Result& result, const Request& request, const ReducedModel& reduced) {
    const Parameter& parameter = request.model->parameters()[parameterIndex(request, "parameter")];
    const DiagramSpec plan{"diagram",
                           "Diagrams",
                           parameter.name,
                           request.options.range("range").value_or(rangeOrAround(parameter)),
                           {request.model->outputs()[reduced.problem.output].name}};
    const DiagramView full = diagramView(request, {request.model, request.setting}, plan);
    const auto [model, setting] = compileReducedModel(reduced, spanOf(reduced.reduction.meanState), false);
    const DiagramView small = diagramView(request, {model, setting}, plan);
    Figure figure = full.figure;
    Range extent = emptyRange;
    for (Series& series : figure.panels.front().series) {
        extent = extent.unitedWith(extentOf(*series.y));
        series.label += ", full";
    }
    for (Series series : small.figure.panels.front().series) {
        series.label += ", reduced";
        series.tag.clear();
        series.isPinned = series.style != Style::SpecialPoint;
        series.style = series.isPinned ? series.style : Style::Start;
        series.colour = 2;
        figure.panels.front().series.push_back(std::move(series));
    }
    // Far from its snapshots, a reduced model may have steady states of any size.
    if (extent.width() > 0) {
        figure.panels.front().y.range = Range{extent.at(-0.12), extent.at(1.12)};
    }
    result.figures.insert(result.figures.begin() + 1, std::move(figure));
    const std::vector<PointPair> pairs = pairedPoints(full.diagram, small.diagram);
    result.tables.push_back(tableOfPairs("points", pairs, parameter, "full", "reduced"));
    result.findings.push_back("Full: " + full.words + " Reduced: " + small.words);
    if (std::ranges::any_of(pairs, [&plan](const PointPair& pair) {
            return !(std::abs(pair.change()) <= 0.01 * plan.range.width());
        })) {
        result.warnings.push_back({"diagrams-differ",
                                   "the special points of the two diagrams differ by more than 1 % of the range; "
                                   "the modes are valid only in the region that the forcing covered"});
    }
}

} // namespace retort
