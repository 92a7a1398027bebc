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
        voiding(choiceKey("preset", "Preset",
                          "The size and the text: 175 mm wide, 85 mm, a 16:9 slide, or 175 mm without colour.",
                          {"two_columns", "one_column", "slide", "grey_print"}),
                {"width", "height", "text_size"}),
        textKey("title", "Title", "Written above the panels."),
        textKey("caption", "Caption", "Written under the figure in a report."),
        {.name = "columns",
         .label = "Columns",
         .type = item::wholeNumber,
         .help = "How many panels stand in a row.",
         .automatic = "to fit",
         .limits = {1, 4}},
        flagKey("share_x", "Share x", "The panels of a column have one x axis.", false),
        flagKey("share_y", "Share y", "The panels of a row have one y axis.", false),
        flagKey("letters", "Letters", "Several panels are labelled (a), (b) and so on.", true),
        flagKey("grid", "Grid", "Faint lines at the ticks.", true),
        {.name = "grey",
         .label = "Grey",
         .type = item::flag,
         .help = "Greys and dashes in place of colours, at any preset.",
         .fallback = false,
         .applies =
             [](const OptionContext& context) {
                 return optionOr<std::string>(context.values, "preset") != "grey_print";
             }},
        lengthKey("width", "Width (mm)", "Of the whole figure.", "mm", exportMillimetres),
        lengthKey("height", "Height (mm)", "Of the whole figure.", "mm", exportMillimetres),
        lengthKey("text_size", "Text (pt)", "Lines and markers grow with it.", "pt", {5, 36})};
    return specs;
}

const OptionSpecs& panelOptions() {
    static const OptionSpecs specs{
        textKey("title", "Title", "Written above the panel."),
        textKey("x_label", "x label", "Written along the axis.", "the analysis's"),
        numberKey("x_min", "x from", "The left end of the axis.", "to fit"),
        numberKey("x_max", "x to", "The right end of the axis.", "to fit"),
        choiceKey("x_scale", "x scale", "A logarithmic axis leaves out what is not positive.", {"linear", "log"},
                  "the analysis's"),
        textKey("y_label", "y label", "Written along the axis.", "the analysis's"),
        numberKey("y_min", "y from", "The lower end of the axis.", "to fit"),
        numberKey("y_max", "y to", "The upper end of the axis.", "to fit"),
        choiceKey("y_scale", "y scale", "A logarithmic axis leaves out what is not positive.", {"linear", "log"},
                  "the analysis's"),
        choiceKey(
            "legend", "Legend",
            "Where the legend stands. The best place is a corner that is free, or else above; common is one legend "
            "for the figure.",
            {"best", "top_left", "top_right", "bottom_left", "bottom_right", "above", "common", "none"})};
    return specs;
}

const OptionSpecs& seriesOptions() {
    static const OptionSpecs specs{
        voiding(nameChoice("analysis", "Analysis", "The analysis that is drawn from.", {}),
                {"figure", "y", "x", "hide", "rename"}),
        voiding(nameChoice("figure", "Plot", "Which of its figures.", "the first that suits"),
                {"y", "x", "hide", "rename"}),
        nameChoice("y", "y", "Which panel of that figure, by the name of its y axis.", "the first that suits"),
        nameChoice("x", "Against",
                   "Another panel of that figure, whose values then run across, as in a phase portrait.", "its own x"),
        textKey("label", "Label", "Names these curves in the legend.", "the analysis's name, in an overlay"),
        choiceKey("colour", "Colour", "One colour for all these curves.",
                  {"blue", "vermilion", "green", "purple", "orange", "sky", "black"}, "to tell them apart"),
        choiceKey("line", "Line", "Of plain curves; stable and unstable keep theirs.",
                  {"solid", "dashed", "dotted", "dash_dot", "short_dashes", "points"}, "to tell them apart"),
        {.name = "hide",
         .label = "Hidden entries",
         .type = listOf(item::text),
         .help = "The curves and markers to leave out, by their entries in the analysis's legend.",
         .automatic = "none",
         .control = OptionControl::None},
        {.name = "rename",
         .label = "Renamed entries",
         .type = tableOf(NameSource::Any, item::formula),
         .help = "A new text for each of some entries of that legend; an empty one drops the entry.",
         .automatic = "none",
         .control = OptionControl::None}};
    return specs;
}

const OptionSpecs& noteOptions() {
    static const OptionSpecs specs{textKey("text", "Text", "Without it there is only the arrow."),
                                   numberKey("x", "x", "Where the text is centred, in the units of the axes.", {}),
                                   numberKey("y", "y", "Where the text is centred, in the units of the axes.", {}),
                                   numberKey("arrow_x", "Arrow x", "Where an arrow from the text points.", "no arrow"),
                                   numberKey("arrow_y", "Arrow y", "Where an arrow from the text points.", "no arrow")};
    return specs;
}

} // namespace retort
