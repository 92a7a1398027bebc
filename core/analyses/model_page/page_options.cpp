#include "analyses/api/shared_parts.h"
#include "analyses/model_page/model_page.h"
#include "support/text.h"

namespace retort {
namespace {

/// An option that is edited in the heading of a plot.
OptionSpec plotOption(const std::string& name, const std::string& label, OptionType type, const std::string& help,
                      const std::string& automatic) {
    return {.name = name,
            .label = label,
            .type = type,
            .help = help,
            .automatic = automatic,
            .control = OptionControl::None};
}

/// Whether the diagram is on show, and is the regime map or not.
std::function<bool(const OptionContext&)> diagramIsMap(bool isMap) {
    return [isMap](const OptionContext& context) {
        return optionOr<bool>(context.values, page_key::steady) &&
               (optionOr<std::string>(context.values, page_key::view) == "map") == isMap;
    };
}

/// A range belongs to the parameter for which it was typed, so an edit saves that parameter too.
OptionSpec sweepRange(const std::string& name, const std::string& label, const std::string& parameter) {
    return {.name = name,
            .label = label,
            .type = item::range,
            .help = "The parameter in `" + parameter + "` varies over this range.",
            .automatic = "the slider's range",
            .applies = [](const OptionContext& context) { return optionOr<bool>(context.values, page_key::steady); },
            .onEdit =
                [parameter](OptionValues& edited, const OptionContext& before) {
                    if (before.chosen.contains(parameter)) {
                        edited[parameter] = before.chosen.at(parameter);
                    }
                }};
}

OptionSpecs diagramOptions() {
    OptionSpec parameter =
        plotOption(page_key::parameter, "Bifurcation parameter", item::parameter,
                   "This parameter is on the x axis of the bifurcation diagram.", "the first with a range");
    parameter.voids = {"range"};
    OptionSpec mapParameter = plotOption(page_key::mapParameter, "Second parameter", item::parameter,
                                         "This parameter is on the y axis of the regime map.", "the next with a range");
    mapParameter.voids = {"map_range"};
    OptionSpec mapRange = sweepRange("map_range", "Map range", mapParameter.name);
    mapRange.applies = diagramIsMap(true);
    OptionSpec view = plotOption(page_key::view, "Diagram", item::text,
                                 "The plot is the bifurcation diagram (`diagram`), the periods of its cycles "
                                 "(`period`) or the regime map (`map`).",
                                 {});
    view.fallback = diagramViews().front();
    OptionSpec cycles = cyclesOption();
    cycles.fallback.reset();
    cycles.automatic = "for up to " + counted(mostStatesAwaited, "state");
    cycles.applies = diagramIsMap(false);
    return {parameter,
            sweepRange("range", "Diagram range", parameter.name),
            plotOption(page_key::diagramY, "Diagram y axis", item::output,
                       "This variable is on the y axis of the bifurcation diagram.", "as phase_y"),
            view,
            mapParameter,
            mapRange,
            cycles};
}

} // namespace

OptionSpec modelTimeUnitOption() {
    return optionalSpec(
        "time_unit", "Unit of t", item::text, "that of its rates",
        "This unit of time, such as s, min or h, serves the labels and the data of all this model's analyses.");
}

const OptionSpecs& modelPageOptions() {
    static const OptionSpecs specs = [] {
        OptionSpec until = untilOption();
        until.automatic = "to suit the model";
        OptionSpec show = showOption();
        show.control = OptionControl::None;
        OptionSpecs all{
            setOption(),
            until,
            signalsOption(),
            show,
            optionalSpec(
                page_key::steady, "Steady states", item::flag, "unless the model is a batch",
                "The page lists the steady states and draws their bifurcation diagram. A batch process has none."),
            plotOption(page_key::phaseX, "Phase portrait x axis", item::output,
                       "This variable is on the x axis of the phase portrait.", "the first state"),
            plotOption(page_key::phaseY, "Phase portrait y axis", item::output,
                       "This variable is on the y axis of the phase portrait.", "the second state"),
            plotOption(page_key::portrait, "Portrait", item::text,
                       "The plot beside the diagram is the phase portrait (`phase`), a profile (`profile`) or a "
                       "space-time map (`map`).",
                       "a profile if the model has a field"),
            plotOption(page_key::profile, "Field", item::text,
                       "The profile or the space-time map shows this field or array.", "the first")};
        std::ranges::copy(diagramOptions(), std::back_inserter(all));
        return all;
    }();
    return specs;
}

} // namespace retort
