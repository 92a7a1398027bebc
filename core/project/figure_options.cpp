#include "project/figure_options.h"

namespace retort {
namespace {

/// Axes of a greater size would overflow in the arithmetic of their ticks.
constexpr Range axisValues{-1e200, 1e200};

OptionSpec text(const std::string& name, const std::string& label, const std::string& help,
                const std::string& automatic = "none") {
    return {.name = name, .type = OptionType::Text, .help = help, .automatic = automatic, .label = label};
}

OptionSpec number(const std::string& name, const std::string& label, const std::string& help,
                  const std::string& automatic) {
    return {.name = name, .help = help, .automatic = automatic, .limits = axisValues, .label = label};
}

OptionSpec flag(const std::string& name, const std::string& label, const std::string& help, bool fallback) {
    return {.name = name, .type = OptionType::Flag, .help = help, .fallback = fallback, .label = label};
}

OptionSpec choice(const std::string& name, const std::string& label, const std::string& help, const NameList& words,
                  const std::string& automatic = {}) {
    return {.name = name,
            .type = OptionType::Choice,
            .help = help,
            .fallback = automatic.empty() ? std::optional<OptionValue>(words.front()) : std::nullopt,
            .automatic = automatic,
            .label = label,
            .words = words};
}

OptionSpec listed(const std::string& name, const std::string& label, const std::string& help,
                  const std::string& automatic) {
    return {.name = name, .type = OptionType::Listed, .help = help, .automatic = automatic, .label = label};
}

OptionSpec length(const std::string& name, const std::string& label, const std::string& help, const std::string& unit,
                  Range limits) {
    return {.name = name, .help = help, .automatic = "by the preset", .unit = unit, .limits = limits, .label = label};
}

} // namespace

const std::vector<OptionSpec>& figureOptions() {
    static const std::vector<OptionSpec> specs{
        choice("preset", "Preset", "The size and the text: 175 mm wide, 85 mm, a 16:9 slide, or 175 mm without colour.",
               {"two_columns", "one_column", "slide", "grey_print"}),
        text("title", "Title", "Written above the panels."),
        text("caption", "Caption", "Written under the figure in a report."),
        {.name = "columns",
         .type = OptionType::WholeNumber,
         .help = "How many panels stand in a row.",
         .automatic = "to fit",
         .limits = {1, 4},
         .label = "Columns"},
        flag("share_x", "Share x", "The panels of a column have one x axis.", false),
        flag("share_y", "Share y", "The panels of a row have one y axis.", false),
        flag("letters", "Letters", "Several panels are labelled (a), (b) and so on.", true),
        flag("grid", "Grid", "Faint lines at the ticks.", true),
        {.name = "grey",
         .type = OptionType::Flag,
         .help = "Greys and dashes in place of colours, at any preset.",
         .fallback = false,
         .label = "Grey",
         .applies = [](const OptionValues& values) { return optionOr<std::string>(values, "preset") != "grey_print"; }},
        length("width", "Width (mm)", "Of the whole figure.", "mm", exportMillimetres),
        length("height", "Height (mm)", "Of the whole figure.", "mm", exportMillimetres),
        length("text_size", "Text (pt)", "Lines and markers grow with it.", "pt", {5, 36})};
    return specs;
}

const std::vector<OptionSpec>& panelOptions() {
    static const std::vector<OptionSpec> specs{
        text("title", "Title", "Written above the panel."),
        text("x_label", "x label", "Written along the axis.", "the analysis's"),
        number("x_min", "x from", "The left end of the axis.", "to fit"),
        number("x_max", "x to", "The right end of the axis.", "to fit"),
        choice("x_scale", "x scale", "A logarithmic axis leaves out what is not positive.", {"linear", "log"},
               "the analysis's"),
        text("y_label", "y label", "Written along the axis.", "the analysis's"),
        number("y_min", "y from", "The lower end of the axis.", "to fit"),
        number("y_max", "y to", "The upper end of the axis.", "to fit"),
        choice("y_scale", "y scale", "A logarithmic axis leaves out what is not positive.", {"linear", "log"},
               "the analysis's"),
        choice("legend", "Legend",
               "Where the legend stands. The best place is a corner that is free, or else above; common is one legend "
               "for the figure.",
               {"best", "top_left", "top_right", "bottom_left", "bottom_right", "above", "common", "none"})};
    return specs;
}

const std::vector<OptionSpec>& seriesOptions() {
    static const std::vector<OptionSpec> specs{
        listed("analysis", "Analysis", "The analysis that is drawn from.", {}),
        listed("figure", "Plot", "Which of its figures.", "the first that suits"),
        listed("y", "y", "Which panel of that figure, by the name of its y axis.", "the first that suits"),
        listed("x", "Against", "Another panel of that figure, whose values then run across, as in a phase portrait.",
               "its own x"),
        text("label", "Label", "Names these curves in the legend.", "the analysis's name, in an overlay"),
        choice("colour", "Colour", "One colour for all these curves.",
               {"blue", "vermilion", "green", "purple", "orange", "sky", "black"}, "to tell them apart"),
        choice("line", "Line", "Of plain curves; stable and unstable keep theirs.",
               {"solid", "dashed", "dotted", "dash_dot", "short_dashes", "points"}, "to tell them apart"),
        {.name = "hide",
         .type = OptionType::TextList,
         .help = "The curves and markers to leave out, by their entries in the analysis's legend.",
         .automatic = "none"},
        {.name = "rename",
         .type = OptionType::Formulas,
         .help = "A new text for each of some entries of that legend; an empty one drops the entry.",
         .automatic = "none"}};
    return specs;
}

const std::vector<OptionSpec>& noteOptions() {
    static const std::vector<OptionSpec> specs{
        text("text", "Text", "Without it there is only the arrow."),
        number("x", "x", "Where the text is centred, in the units of the axes.", {}),
        number("y", "y", "Where the text is centred, in the units of the axes.", {}),
        number("arrow_x", "Arrow x", "Where an arrow from the text points.", "no arrow"),
        number("arrow_y", "Arrow y", "Where an arrow from the text points.", "no arrow")};
    return specs;
}

} // namespace retort
