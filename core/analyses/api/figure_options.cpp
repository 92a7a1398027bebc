#include "analyses/api/figure_options.h"

namespace retort {
namespace {

/// Axes of a greater size would overflow in the arithmetic of their ticks.
constexpr Range axisValues{-1e200, 1e200};

OptionSpec textKey(const std::string& name, const std::string& label, const std::string& help,
                   const std::string& automatic = "none") {
    return {.name = name, .label = label, .type = item::text, .help = help, .automatic = automatic};
}

OptionSpec numberKey(const std::string& name, const std::string& label, const std::string& help,
                     const std::string& automatic) {
    return {.name = name, .label = label, .help = help, .automatic = automatic, .limits = axisValues};
}

OptionSpec flagKey(const std::string& name, const std::string& label, const std::string& help, bool fallback) {
    return {.name = name, .label = label, .type = item::flag, .help = help, .fallback = fallback};
}

OptionSpec choiceKey(const std::string& name, const std::string& label, const std::string& help, const NameList& words,
                     const std::string& automatic = {}) {
    return {.name = name,
            .label = label,
            .type = item::choice,
            .help = help,
            .fallback = automatic.empty() ? std::optional<OptionValue>(words.front()) : std::nullopt,
            .automatic = automatic,
            .words = words};
}

OptionSpec nameChoice(const std::string& name, const std::string& label, const std::string& help,
                      const std::string& automatic) {
    return {.name = name, .label = label, .type = item::name, .help = help, .automatic = automatic};
}

OptionSpec voiding(OptionSpec spec, NameList dependents) {
    spec.voids = std::move(dependents);
    return spec;
}

OptionSpec lengthKey(const std::string& name, const std::string& label, const std::string& help,
                     const std::string& unit, Range limits) {
    return {.name = name, .label = label, .help = help, .automatic = "by the preset", .unit = unit, .limits = limits};
}

} // namespace

const OptionSpecs& figureOptions() {
    static const OptionSpecs specs{
        voiding(
            choiceKey(
                "preset", "Preset",
                "The preset sets the size and the text: 175 mm wide, 85 mm wide, a 16:9 slide, or 175 mm wide in grey.",
                {"two_columns", "one_column", "slide", "grey_print"}),
            {"width", "height", "text_size"}),
        textKey("title", "Title", "This text stands above the panels."),
        textKey("caption", "Caption", "This text stands under the figure in a report."),
        {.name = "columns",
         .label = "Columns",
         .type = item::wholeNumber,
         .help = "This many panels stand in a row.",
         .automatic = "to fit",
         .limits = {1, 4}},
        flagKey("share_x", "Share x", "The panels of a column have one x axis.", false),
        flagKey("share_y", "Share y", "The panels of a row have one y axis.", false),
        flagKey("letters", "Letters", "Several panels are labelled (a), (b) and so on.", true),
        flagKey("grid", "Grid", "Faint lines are drawn at the ticks.", true),
        {.name = "grey",
         .label = "Grey",
         .type = item::flag,
         .help = "Greys and dashes replace the colours, whatever the preset.",
         .fallback = false,
         .applies =
             [](const OptionContext& context) {
                 return optionOr<std::string>(context.values, "preset") != "grey_print";
             }},
        lengthKey("width", "Width", "This is the width of the whole figure.", "mm", exportMillimetres),
        lengthKey("height", "Height", "This is the height of the whole figure.", "mm", exportMillimetres),
        lengthKey("text_size", "Text size", "This is the size of the text. Lines and markers grow with it.", "pt",
                  {5, 36})};
    return specs;
}

const OptionSpecs& panelOptions() {
    static const OptionSpecs specs{
        textKey("title", "Title", "This text stands above the panel."),
        textKey("x_label", "x label", "This text stands along the axis.", "the analysis's"),
        numberKey("x_min", "x from", "The x axis starts at this value.", "to fit"),
        numberKey("x_max", "x to", "The x axis ends at this value.", "to fit"),
        choiceKey("x_scale", "x scale", "A logarithmic axis leaves out what is not positive.", {"linear", "log"},
                  "the analysis's"),
        textKey("y_label", "y label", "This text stands along the axis.", "the analysis's"),
        numberKey("y_min", "y from", "The y axis starts at this value.", "to fit"),
        numberKey("y_max", "y to", "The y axis ends at this value.", "to fit"),
        choiceKey("y_scale", "y scale", "A logarithmic axis leaves out what is not positive.", {"linear", "log"},
                  "the analysis's"),
        choiceKey("legend", "Legend",
                  "The legend stands here. With `best` it takes a free corner, or else stands above; `common` gives "
                  "one legend for the whole figure.",
                  {"best", "top_left", "top_right", "bottom_left", "bottom_right", "above", "common", "none"})};
    return specs;
}

const OptionSpecs& seriesOptions() {
    static const OptionSpecs specs{
        voiding(nameChoice("analysis", "Analysis", "The curves come from this analysis.", {}),
                {"figure", "y", "x", "hide", "rename"}),
        voiding(nameChoice("figure", "Plot", "The curves come from this plot of the analysis.", "the first that suits"),
                {"y", "x", "hide", "rename"}),
        nameChoice("y", "y variable", "The curves come from the panel of the plot that has this y axis.",
                   "the first that suits"),
        nameChoice("x", "x variable", "This other variable of the plot goes on the x axis, as in a phase portrait.",
                   "its own x"),
        textKey("label", "Label", "This text names the curves in the legend.", "the analysis's name, in an overlay"),
        choiceKey("colour", "Colour", "All curves of the series get this colour.",
                  {"blue", "vermilion", "green", "purple", "orange", "sky", "black"}, "to tell them apart"),
        choiceKey("line", "Line", "Plain curves get this line style. Stable and unstable branches keep their own.",
                  {"solid", "dashed", "dotted", "dash_dot", "short_dashes", "points"}, "to tell them apart"),
        {.name = "hide",
         .label = "Hidden entries",
         .type = listOf(item::text),
         .help = "The curves and markers with these entries in the analysis's legend are left out.",
         .automatic = "none",
         .control = OptionControl::None},
        {.name = "rename",
         .label = "Renamed entries",
         .type = tableOf(NameSource::Any, item::formula),
         .help = "Each of these entries of the analysis's legend gets a new text. An empty text drops the entry.",
         .automatic = "none",
         .control = OptionControl::None}};
    return specs;
}

const OptionSpecs& noteOptions() {
    static const OptionSpecs specs{
        textKey("text", "Text", "This is the text of the note. Without it there is only the arrow."),
        numberKey("x", "x", "The text is centred at this coordinate, in the unit of the axis.", {}),
        numberKey("y", "y", "The text is centred at this coordinate, in the unit of the axis.", {}),
        numberKey("arrow_x", "Arrow x", "An arrow points from the text to this coordinate.", "no arrow"),
        numberKey("arrow_y", "Arrow y", "An arrow points from the text to this coordinate.", "no arrow")};
    return specs;
}

} // namespace retort
