#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/control/schedule_views.h"
#include "control/gradient_flow.h"
#include "model/editing/text_edits.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int usualGrips = 5;
constexpr int mostGrips = 50;

/// The wanted diagram as formulas, of which those that were dragged call tables in `source`.
struct Targets {
    explicit Targets(const Request& request)
        : source(request.source), formulas(request.options.find<NamedTexts>("targets").value_or(NamedTexts())),
          demand(demandOf(request, *request.model)) {
        const Options& options = request.options;
        ModelDraft draft(source, *request.model, {});
        for (const auto& [name, values] : options.find<NamedRanges>("shape").value_or(NamedRanges())) {
            if (sizeOf(values) < 2 || sizeOf(values) > mostGrips || !toVector(values).allFinite()) {
                throw options.error("shape." + name, "a shape has from 2 to " + counted(mostGrips, "finite number"));
            }
            std::vector<Numbers> rows(values.size());
            for (int i = 0; i < sizeOf(values); ++i) {
                rows[i] = {placeOf(i, sizeOf(values)), values[i]};
            }
            const std::string table = draft.freshName(name + "_shape");
            draft.addTable({table}, rows, "The wanted " + name + ".");
            formulas[name] = table + "(" + options.get<std::string>("parameter") + ")";
        }
        source.text = draft.text();
        if (formulas.empty() || formulas.size() > demand.handles.size()) {
            throw options.error("targets",
                                "give 'targets' for one output or more, but for no more than there are handles");
        }
        compile(request);
    }

    double placeOf(int index, int count) const { return demand.parameter.range.at(index / (count - 1.0)); }

    Numbers valuesOf(const Request& request, int target, int count) const {
        Numbers values;
        std::vector<double> parameters = request.setting.parameters;
        for (int i = 0; i < count; ++i) {
            parameters[demand.parameter.index] = placeOf(i, count);
            values.push_back(outputsAt(
                *model, parameters, request.setting.initial)[indexOfName(model->outputs(), formulaName(2 * target))]);
        }
        return values;
    }

    ModelSource source;
    NamedTexts formulas;
    ScheduleDemand demand;
    std::shared_ptr<const Model> model; ///< For each target, a let for it and one for the output's distance from it.

private:
    void compile(const Request& request) {
        std::vector<std::pair<std::string, std::string>> lets;
        for (const auto& [name, formula] : formulas) {
            lets.emplace_back("targets." + name, formula);
            lets.emplace_back("targets." + name, name + " - " + formulaName(sizeOf(lets) - 1));
        }
        model = modelWithFormulas(request, source, lets);
        demand = demandOf(request, *model);
        const auto nodeOf = [this](int let) {
            return model->outputs()[indexOfName(model->outputs(), formulaName(let))].node;
        };
        for (int let = 0; let < sizeOf(lets); let += 2) {
            if (model->equations().graph.dependence(nodeOf(let)).variesInRun()) {
                throw request.options.error(lets[let].first,
                                            "a target may use parameters and constants, but no state or t");
            }
            demand.zeros.push_back(nodeOf(let + 1));
        }
    }
};

ClosedLoop closeTailoring(const Request& request) {
    const Targets targets(request);
    const ScheduleDesign design = designSchedule(request, *targets.model, targets.demand, namesIn(targets.formulas),
                                                 "meets the targets within the limits and the states' ranges");
    if (!request.options.get<bool>("online")) {
        return scheduledLoop(design, scheduledText(design.plant));
    }
    std::vector<std::pair<int, std::string>> wanted;
    for (const auto& [name, formula] : targets.formulas) {
        wanted.emplace_back(indexOfName(request.model->outputs(), name), formula);
    }
    return scheduledLoop(
        design, gradientFlowText(design.plant, targets.source, wanted, request.options.find<double>("flow_gain")));
}

/// Draws each target over the whole range, feasible or not, with grips to drag it by.
void addGrips(Result& result, const Request& request) {
    const Targets targets(request);
    const NameList names = namesIn(targets.formulas);
    const NamedRanges given = request.options.find<NamedRanges>("shape").value_or(NamedRanges());
    NamedRanges shapes;
    const auto seriesOf = [&](int target, int count, Series look) {
        look.x = share(toValues(
            Vector::LinSpaced(count, targets.demand.parameter.range.low, targets.demand.parameter.range.high)));
        look.y = share(targets.valuesOf(request, target, count));
        return look;
    };
    for (Figure& figure : std::span(result.figures).first(2)) {
        for (Panel& panel : figure.panels) {
            if (const auto target = static_cast<int>(std::ranges::find(names, panel.y.name) - names.begin());
                target < sizeOf(names)) {
                panel.series.front() = seriesOf(target, 201, panel.series.front());
                panel.series.push_back(
                    seriesOf(target, given.contains(panel.y.name) ? sizeOf(given.at(panel.y.name)) : usualGrips,
                             {.style = Style::Grip}));
                shapes[panel.y.name] = *panel.series.back().y;
            }
        }
    }
    shareRanges(result.figures[0], result.figures[1]);
    result.findings.emplace_back("Drag a square to reshape the wanted diagram.");
    result.drag = [given, shapes](const std::string& output, int grip, double value) {
        NamedRanges changed = given;
        NumberList& shape = changed[output] = shapes.at(output);
        std::ranges::for_each(shape, [](double& one) { one = roundedTo(one, 7); });
        shape.at(grip) = value;
        return Action{"Drag the wanted " + output, {{"shape", changed}}};
    };
    if (!given.empty() && request.options.find<NamedTexts>("targets")) {
        result.findings.back() =
            "The dragged shape of " + listed(namesIn(given)) + " counts, in place of what is typed.";
        result.actions.push_back({"Back to the typed targets", {{"shape", NamedRanges()}}});
    }
}

Result runTailoring(const Request& request) {
    Result result = scheduleResult(request, closeTailoring(request), false);
    addGrips(result, request);
    return result;
}

} // namespace

AnalysisKind tailorKind() {
    AnalysisKind kind{.name = "tailor",
                      .title = "Tailoring",
                      .help = "Finds the schedule of the handles that gives the diagram a wanted branch.",
                      .options = leadingScheduleOptions(),
                      .run = runTailoring,
                      .check = [](const Request& request) { const Targets targets(request); },
                      .close = closeTailoring,
                      .makesSchedule = true};
    kind.options.insert(
        kind.options.end(),
        {{.name = "targets",
          .type = tableOf(NameSource::Outputs, item::formula),
          .help =
              "What some outputs should be, as formulas in the parameter. Spare handles move as little as they can.",
          .automatic = "none"},
         {.name = "shape",
          .type = tableOf(NameSource::Outputs, listOf(item::number)),
          .help = "In place of a target, values at even steps through the range, which a spline joins.",
          .automatic = "none",
          .group = OptionGroup::Advanced},
         {.name = "online",
          .label = "on line",
          .type = item::flag,
          .help = "The closed loop finds the handles as it runs, by a gradient flow.",
          .fallback = false,
          .group = OptionGroup::Advanced},
         {.name = "flow_gain",
          .label = "flow gain",
          .help = "The speed of that flow.",
          .automatic = "ten times the plant's",
          .limits = {1e-100, 1e100},
          .group = OptionGroup::Advanced}});
    std::ranges::copy(trailingScheduleOptions(), std::back_inserter(kind.options));
    return kind;
}

} // namespace retort
