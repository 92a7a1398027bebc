#include "analyses/control/design_views.h"

#include "analyses/api/catalogue.h"
#include "analyses/api/shared_parts.h"
#include "analyses/bifurcation/diagram_figure.h"
#include "analyses/bifurcation/diagram_words.h"
#include "analyses/bifurcation/map_result.h"
#include "control/operating_branch.h"
#include "dynamics/cycles/cycle_diagram.h"
#include "model/editing/text_edits.h"
#include "support/text.h"

namespace retort {
namespace {

Request requestFor(const Request& request, const Variant& variant, const std::string& kind, OptionValues options) {
    return {.model = variant.model,
            .setting = variant.setting,
            .options = Options(findKind(kind)->options, std::move(options), {}),
            .timeUnit = request.timeUnit,
            .monitor = request.monitor.withoutProgress()};
}

/// `diagram` is the operating branch's, with any cycles.
std::string operatingWords(const OperatingBranch& operating, const Diagram& diagram, const Parameter& parameter) {
    Diagram own{.branches = {diagram.branches.front()}, .points = operating.points};
    std::ranges::copy_if(diagram.points, std::back_inserter(own.points),
                         [](const SpecialPoint& point) { return point.period.has_value(); });
    const std::optional<Range>& stable = operating.stableRange;
    return specialPointsText(own, parameter) +
           (stable ? " The operating point is stable for " + parameter.name + " from " + briefNumber(stable->low, 4) +
                         " to " + briefNumber(stable->high, 4) + "."
                   : "");
}

} // namespace

OptionSpec handleOption() {
    return {.name = "manipulated",
            .type = item::parameter,
            .help = "The parameter that the controller moves. Its own value is the bias."};
}

OptionSpec measuredOption() {
    return {.name = "measured", .type = item::output, .help = "What the controller sees."};
}

OptionSpec gainOption(std::string name, std::string help, std::string automatic, Range limits) {
    return {.name = std::move(name),
            .help = std::move(help),
            .automatic = std::move(automatic),
            .limits = limits,
            .control = OptionControl::Slider};
}

int parameterIndex(const Request& request, const std::string& option) {
    return indexOfName(request.model->parameters(), request.options.get<std::string>(option));
}

Variant loopOf(const Request& request, const std::string& text, const NamedValues& values,
               std::vector<Signal> signalInputs) {
    try {
        const std::shared_ptr<const Model> model = Model::compile({"closed loop", text, {}, std::move(signalInputs)});
        return {model, model->setting(values)};
    } catch (const InputError& error) {
        const std::string& cause = error.diagnostics().front().message;
        throw request.options.error(
            "", "the loop cannot be closed: " + cause +
                    (cause.find("defined through") == std::string::npos
                         ? ""
                         : "; a measurement that the handle moves at once needs a state between them"));
    }
}

std::shared_ptr<const Model> modelWithFormulas(const Request& request, const ModelSource& source,
                                               const std::vector<std::pair<std::string, std::string>>& formulas) {
    NameList texts;
    std::shared_ptr<const Model> model = request.model;
    for (const auto& [option, formula] : formulas) {
        texts.push_back(formula);
        try {
            model = Model::compile(withFormulas(source, texts));
        } catch (const InputError& error) {
            throw request.options.error(option, "in " + inQuotes(formula) + ": " + error.diagnostics().front().message);
        }
    }
    return model;
}

DiagramView diagramView(const Request& request, const Variant& variant, const DiagramWish& wish) {
    const Request part =
        requestFor(request, variant, "bifurcation", {{"parameter", wish.parameter}, {"show", wish.show}});
    DiagramOptions options{.parameter = {indexOfName(variant.model->parameters(), wish.parameter), wish.range},
                           .effort = Effort::Quick};
    const double own = variant.setting.parameters[options.parameter.index];
    options.at.assign(wish.isOfOperatingPoint ? 1 : 0, own);
    DiagramView view{traceSteadyDiagram(*variant.model, variant.setting, options, part.monitor)};
    const std::optional<OperatingBranch> operating =
        wish.isOfOperatingPoint ? operatingBranchOf(view.diagram, variant.setting, own) : std::nullopt;
    if (operating) {
        view.diagram = operating->diagram;
    }
    if (wish.hasCycles) {
        options.at.clear();
        options.doublings = 0;
        addCycles(view.diagram, *variant.model, variant.setting, options, part.monitor, {});
    }
    request.monitor.throwIfCancelled();
    view.figure = diagramFigures(part, view.diagram, options.parameter).front();
    view.figure.name = wish.name;
    view.figure.title = wish.title;
    const Parameter& parameter = variant.model->parameters()[options.parameter.index];
    if (operating) {
        view.words = operatingWords(*operating, view.diagram, parameter);
    } else {
        view.words = wish.isOfOperatingPoint ? "No branch was found that passes through the operating point."
                                             : specialPointsText(view.diagram, parameter);
    }
    view.words += view.diagram.cutCount > 0 ? " Some curves were cut short; the desk tells why." : "";
    view.words = view.diagram.failure ? capitalised(view.diagram.failure->message) + "." : view.words;
    return view;
}

Figure mapFigure(const Request& request, const Variant& variant, const NameList& parameters, Range across, Range up) {
    const Result map = mapResult(
        requestFor(request, variant, "regime_map",
                   {{"parameters", parameters}, {"ranges", NumberList{across.low, across.high, up.low, up.high}}}),
        Effort::Quick);
    request.monitor.throwIfCancelled();
    return map.figures.front();
}

void shareRanges(Figure& first, Figure& second) {
    for (int i = 0; i < sizeOf(first.panels); ++i) {
        Range both = emptyRange;
        for (const Figure* figure : {&first, &second}) {
            for (const Series& series : figure->panels[i].series) {
                const Range own = extentOf(*series.y);
                both = both.unitedWith(own);
            }
        }
        if (both.width() > 1e-6 * std::abs(both.high)) {
            first.panels[i].y.range = second.panels[i].y.range = Range{both.at(-0.07), both.at(1.07)};
        }
    }
}

LabelledRun runOf(const Request& request, std::string label, Variant variant, SimulationOptions options) {
    options.mostSteps = 500'000;
    Simulation run = simulate(*variant.model, variant.setting, options, request.monitor.withoutProgress());
    request.monitor.throwIfCancelled();
    return {std::move(label), std::move(variant), std::move(run)};
}

Figure runsFigure(std::string name, std::string title, const std::string& timeUnit, const NameList& show,
                  const std::vector<LabelledRun>& runs) {
    Figure figure{std::move(name), std::move(title), {"t", timeUnit}};
    for (const int shown : shownOutputs(*runs.back().variant.model, show)) {
        const Variable& variable = runs.back().variant.model->outputs()[shown];
        Panel& panel = figure.panels.emplace_back(Panel{axisOf(variable)});
        for (int i = 0; i < sizeOf(runs); ++i) {
            const auto& [model, setting] = runs[i].variant;
            const Trajectory& path = runs[i].run.path;
            const int output = indexOfName(model->outputs(), variable.name);
            panel.series.push_back(
                {.label = runs[i].label,
                 .style = i == 0 ? Style::Before : Style::Curve,
                 .colour = sizeOf(runs) - 1 - i,
                 .x = share(path.time),
                 .y = share(output >= 0
                                ? path.outputs[output]
                                : Numbers(path.time.size(),
                                          setting.parameters[indexOfName(model->parameters(), variable.name)]))});
        }
    }
    return figure;
}

void offerLoop(Result& result, ClosedLoop loop) {
    result.actions.insert(result.actions.begin(), {.label = "Open the closed loop on the desk", .opensLoop = true});
    result.closedLoop = std::move(loop);
}

} // namespace retort
