#include "analyses/control/design_views.h"

#include "analyses/api/catalogue.h"
#include "analyses/api/shared_parts.h"
#include "analyses/bifurcation/diagram_figure.h"
#include "analyses/bifurcation/diagram_words.h"
#include "analyses/bifurcation/map_result.h"
#include "control/margin.h"
#include "control/operating_branch.h"
#include "dynamics/cycles/cycle_diagram.h"
#include "model/editing/text_edits.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostListed = 30;

Request requestFor(const Request& request, const ModelWithSetting& variant, const std::string& kind,
                   OptionValues options) {
    return {.model = variant.model,
            .setting = variant.setting,
            .options = Options(findKind(kind)->options, std::move(options), {}),
            .timeUnit = request.timeUnit,
            .monitor = request.monitor.withoutProgress()};
}

/// Describes the special points of the operating branch. `diagram` is that branch's, with any cycles added.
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

OptionSpec manipulatedOption() {
    return requiredSpec("manipulated", "Manipulated variable", item::parameter,
                        "The controller moves this parameter. Its value in the model is the bias.");
}

OptionSpec measuredOption() {
    return requiredSpec("measured", "Measured variable", item::output, "The controller acts on this output.");
}

OptionSpec parameterRangeOption() {
    OptionSpec spec =
        optionalSpec("range", "Range", item::range, "its range in the model", "The parameter varies over this range.");
    spec.first = fromModelPage("range");
    return spec;
}

OptionSpec settlingUntilOption() {
    OptionSpec spec = untilOption();
    spec.first = nullptr;
    spec.automatic = "long enough to settle";
    return spec;
}

OptionSpecs marginOptions(const std::string& prefix) {
    return {optionalSpec(prefix + "parameters", "Uncertain parameters", listOf(item::parameter),
                         prefix.empty() ? "" : "none", "The distance to bifurcation is measured in these parameters."),
            optionalSpec(prefix + "scales", "Scales", listOf(item::number), "all 1",
                         "A change of each uncertain parameter by its scale counts as a distance of 1.",
                         OptionGroup::Method, positiveNumbers)};
}

std::vector<int> listedParameters(const Request& request, const std::string& option) {
    const NameList names = request.options.find<NameList>(option).value_or(NameList());
    if (names.empty() || sizeOf(names) > mostListed) {
        throw request.options.error(option, "size-limit",
                                    inQuotes(option) + " needs from 1 to " + counted(mostListed, "parameter"));
    }
    std::vector<int> indices;
    for (const std::string& name : names) {
        if (std::ranges::count(names, name) > 1) {
            throw request.options.error(option, "named-twice",
                                        inQuotes(name) + " is named twice in " + inQuotes(option));
        }
        indices.push_back(indexOfName(request.model->parameters(), name));
    }
    return indices;
}

MarginSpec marginOf(const Request& request, const std::string& prefix) {
    MarginSpec margin{.parameters = listedParameters(request, prefix + "parameters")};
    margin.scales =
        toVector(request.options.find<NumberList>(prefix + "scales").value_or(NumberList(margin.parameters.size(), 1)));
    if (margin.scales.size() != sizeOf(margin.parameters)) {
        throw request.options.error(prefix + "scales", "conflicting-options",
                                    "give one scale for each of the " +
                                        counted(sizeOf(margin.parameters), "parameter"));
    }
    return margin;
}

int parameterIndex(const Request& request, const std::string& option) {
    return indexOfName(request.model->parameters(), request.options.get<std::string>(option));
}

DesignPlant designPlantOf(const Request& request) {
    const auto& values = request.options.get<NamedValues>("set");
    return {{request.model, request.setting}, request.source, values, request.timeUnit, request.options.place("")};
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
            const Message cause = error.diagnostics().front().cause();
            throw request.options.error(option, cause.kind, "in " + inQuotes(formula) + ": " + cause.text);
        }
    }
    return model;
}

NodeId formulaNode(const Model& model, int formula) {
    return model.outputs()[indexOfName(model.outputs(), formulaName(formula))].node;
}

DiagramView diagramView(const Request& request, const ModelWithSetting& variant, const DiagramSpec& spec) {
    const Request part =
        requestFor(request, variant, "bifurcation", {{"parameter", spec.parameter}, {"show", spec.show}});
    DiagramOptions options{.parameter = {indexOfName(variant.model->parameters(), spec.parameter), spec.range},
                           .effort = Effort::Quick};
    const double own = variant.setting.parameters[options.parameter.index];
    options.at.assign(spec.isOfOperatingPoint ? 1 : 0, own);
    DiagramView view{traceSteadyDiagram(*variant.model, variant.setting, options, part.monitor)};
    const std::optional<OperatingBranch> operating =
        spec.isOfOperatingPoint ? operatingBranchOf(view.diagram, variant.setting, own) : std::nullopt;
    if (operating) {
        view.diagram = operating->diagram;
    }
    if (spec.hasCycles) {
        options.at.clear();
        options.doublings = 0;
        addCycles(view.diagram, *variant.model, variant.setting, options, part.monitor, {});
    }
    request.monitor.throwIfCancelled();
    view.figure = diagramFigures(part, view.diagram, options.parameter).front();
    view.figure.name = spec.name;
    view.figure.title = spec.title;
    const Parameter& parameter = variant.model->parameters()[options.parameter.index];
    if (operating) {
        view.words = operatingWords(*operating, view.diagram, parameter);
    } else {
        view.words = spec.isOfOperatingPoint ? "No branch was found that passes through the operating point."
                                             : specialPointsText(view.diagram, parameter);
    }
    view.words +=
        view.diagram.truncationCount > 0 ? " Some curves were cut short; a bifurcation analysis tells why." : "";
    view.words = view.diagram.failure ? capitalised(view.diagram.failure->message) + "." : view.words;
    return view;
}

Figure mapFigure(const Request& request, const ModelWithSetting& variant, const NameList& parameters, Range x,
                 Range y) {
    const Result map =
        mapResult(requestFor(request, variant, "regime_map",
                             {{"parameters", parameters}, {"ranges", NumberList{x.low, x.high, y.low, y.high}}}),
                  Effort::Quick);
    request.monitor.throwIfCancelled();
    return map.figures.front();
}

Series verticalAt(double x, std::string label) {
    return markerAt(x, notANumber, Style::Event, "", std::move(label));
}

Series markerAt(double x, double y, Style style, std::string tag, std::string label) {
    return {.label = std::move(label), .style = style, .x = share({x}), .y = share({y}), .tag = std::move(tag)};
}

void shareRanges(Figure& first, Figure& second) {
    for (int i = 0; i < sizeOf(first.panels); ++i) {
        Range both = emptyRange;
        for (const Figure* figure : {&first, &second}) {
            for (const Series& series : figure->panels[i].series) {
                both = both.unitedWith(extentOf(*series.y));
            }
        }
        if (both.width() > 1e-6 * std::abs(both.high)) {
            first.panels[i].y.range = second.panels[i].y.range = Range{both.at(-0.07), both.at(1.07)};
        }
    }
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
            const int parameter = indexOfName(model->parameters(), variable.name);
            Numbers values =
                output >= 0 ? path.outputs[output] : Numbers(path.time.size(), setting.parameters[parameter]);
            panel.series.push_back({runs[i].label, i == 0 ? Style::Baseline : Style::Curve, sizeOf(runs) - 1 - i,
                                    share(path.time), share(std::move(values))});
        }
    }
    return figure;
}

void offerLoop(Result& result, ClosedLoop loop) {
    result.actions.insert(result.actions.begin(), {.label = "Open the closed loop as a model", .opensLoop = true});
    result.closedLoop = std::move(loop);
}

} // namespace retort
