#include "report/composition.h"

#include "analyses/api/figure_options.h"
#include "report/axis_fit.h"
#include "report/markup.h"
#include "report/series_source.h"
#include "support/text.h"

#include <set>

namespace retort {
namespace {

constexpr int automaticHues = 6;
constexpr int automaticDashes = 7;

/// The index of the chosen word among the option's words.
std::optional<int> chosenIndex(const OptionSpecs& specs, const OptionValues& values, const std::string& option) {
    const NameList& words = specs.at(indexOfName(specs, option)).words;
    const auto found = std::ranges::find(words, optionOr<std::string>(values, option));
    return found == words.end() ? std::nullopt : std::optional(static_cast<int>(found - words.begin()));
}

/// Whether the panel's colours carry a meaning, so that an overlay may not draw it in one colour.
bool needsItsColours(const Panel& panel) {
    std::set<int> colours;
    for (const Series& series : panel.series) {
        if (series.shades || series.style == Style::Region || series.style == Style::Streams ||
            series.style == Style::GradeBars) {
            return true;
        }
        if (isPlainCurve(series)) {
            colours.insert(series.colour);
        }
    }
    return colours.size() > 1;
}

/// The markup of a series in the legend.
std::string legendText(const Series& series, const std::string& layerLabel, const NamedTexts& renamed) {
    if (const auto found = renamed.find(series.label); found != renamed.end()) {
        return found->second;
    }
    const std::string own = literalMarkup(series.label);
    if (own.empty()) {
        return isPlainCurve(series) || series.style == Style::Bars || series.style == Style::Sample ? layerLabel : "";
    }
    return layerLabel.empty() ? own : layerLabel + ": " + own;
}

/// `number` and `name` tell the layer from others that share its legend, if there are any.
Layer layerOf(const FigurePart& part, Panel panel, std::optional<int> number, const std::string& name = {}) {
    Layer layer{.hue = chosenIndex(seriesOptions(), part.options, "colour"),
                .dashes = chosenIndex(seriesOptions(), part.options, "line")};
    const bool asPoints = optionOr<std::string>(part.options, "line") == "points";
    std::erase_if(panel.series, [hidden = optionOr<NameList>(part.options, "hide")](const Series& series) {
        return series.style == Style::Grip || std::ranges::count(hidden, series.label) > 0;
    });
    if (number && !layer.hue && !needsItsColours(panel)) {
        layer.hue = *number % automaticHues;
    }
    if (number && !layer.dashes) {
        layer.dashes = *number % automaticDashes;
    }
    const std::string label = optionOr(part.options, "label", number ? literalMarkup(name) : "");
    for (Series& series : panel.series) {
        series.label = legendText(series, label, optionOr<NamedTexts>(part.options, "rename"));
        series.style = asPoints && isPlainCurve(series) ? Style::Reading : series.style;
    }
    layer.panel = std::move(panel);
    return layer;
}

bool haveSameScale(const Axis& a, const Axis& b) {
    return a.isDate == b.isDate &&
           (a.categories && b.categories ? *a.categories == *b.categories : a.categories == b.categories);
}

/// One direction of a panel: "x" or "y", as its options begin.
struct AxisRole {
    std::string key;
    SheetAxis SheetPanel::*member;
};

const AxisRole horizontalAxis{"x", &SheetPanel::x};
const AxisRole verticalAxis{"y", &SheetPanel::y};

class Composer {
public:
    Composer(const FigureEntry& entry, const Results& results)
        : entry_(entry), results_(results), sources_(entry.panels.size()) {}

    Composition run() {
        setSize();
        for (int i = 0; i < sizeOf(entry_.panels); ++i) {
            made_.sheet.panels.push_back(panelAt(i));
        }
        for (const AxisRole* direction : {&horizontalAxis, &verticalAxis}) {
            for (const std::vector<int>& group : sharingGroups(*direction)) {
                settleAxes(group, *direction);
            }
        }
        for (int i = 0; i < sizeOf(entry_.panels); ++i) {
            addNotes(i);
        }
        return made_;
    }

private:
    void warn(int panel, MessageKind kind, const std::string& message) {
        const Message text(kind, (panel < 0 ? "" : "in panel " + letterOfPanel(panel) + ", ") + message);
        if (std::ranges::count(made_.warnings, text) == 0) {
            made_.warnings.push_back(text);
        }
    }

    std::string checked(int panel, const std::string& markup) {
        for (const std::string& fault : parseMarkup(markup).faults) {
            warn(panel, "syntax", fault);
        }
        return markup;
    }

    static Place placeOf(const FigurePart& part, const std::string& key) {
        const OptionPlaces& places = part.annotations.places;
        return places.contains(key) ? places.at(key) : Place();
    }

    void setSize() {
        const OptionValues& options = entry_.options;
        const auto preset = optionOr<std::string>(options, "preset");
        const int count = sizeOf(entry_.panels);
        const bool isSlide = preset == "slide";
        const bool stacks = preset == "one_column" || count < 2 || (optionOr(options, "share_x", false) && count <= 3);
        Sheet& sheet = made_.sheet;
        sheet.columns =
            std::clamp(static_cast<int>(optionOr(options, "columns", stacks ? 1.0 : (count == 3 || count > 6 ? 3 : 2))),
                       1, std::max(1, count));
        const int rows = std::max(1, (count + sheet.columns - 1) / sheet.columns);
        const double usualWidth = preset == "one_column" ? 85 : 175;
        sheet.width = optionOr(options, "width", isSlide ? 254 : usualWidth);
        const double rowHeight = rows == 1 ? std::min(100.0, 0.72 * sheet.width / sheet.columns + 4)
                                           : std::clamp(0.62 * sheet.width / sheet.columns, 42.0, 54.0);
        sheet.height =
            optionOr(options, "height", isSlide ? 143 : std::clamp(std::round(rows * rowHeight), 40.0, 230.0));
        sheet.textSize = optionOr(options, "text_size", isSlide ? 16.0 : 8.0);
        sheet.title = checked(-1, optionOr<std::string>(options, "title"));
        sheet.hasGrid = optionOr(options, "grid", true);
        sheet.isGrey = preset == "grey_print" || optionOr(options, "grey", false);
    }

    /// Throws InputError for series that cannot stand on the same axes.
    void compareWithFirst(int index, const FigurePart& part, const Figure& figure) {
        const Figure& first = sources_[index].front().figure;
        for (const auto& [ours, theirs] :
             {std::pair(&first.x, &figure.x), {&first.panels.front().y, &figure.panels.front().y}}) {
            const std::string clash = inQuotes(theirs->label()) + " of " + inQuotes(analysisOf(part));
            if (!haveSameScale(*ours, *theirs)) {
                throw InputError(placeOf(part, "analysis"), "axis-mismatch",
                                 clash + " cannot be drawn along " + inQuotes(ours->label()));
            }
            // Several quantities on one y axis are usual, and the user's own label tells what it means.
            const bool isRelabelled = entry_.panels[index].options.contains(ours == &first.x ? "x_label" : "y_label");
            if (ours->unit != theirs->unit || (ours->name != theirs->name && !isRelabelled)) {
                warn(index, "axis-mismatch", clash + " is drawn along the axis of " + inQuotes(ours->label()));
            }
        }
        if (figure.shade && std::ranges::any_of(sources_[index], [](const SeriesSource& other) {
                return other.figure.shade.has_value();
            })) {
            throw InputError(placeOf(part, "analysis"), "second-colour-scale",
                             "a panel has room for one scale of colour, and " + inQuotes(analysisOf(part)) +
                                 " brings a second");
        }
    }

    /// The name of a layer in the legend: its analysis, or its quantity where one analysis gives the panel several.
    std::string nameOfLayer(int index, const FigurePart& part, const Panel& own) const {
        const std::vector<FigurePart>& all = entry_.panels[index].series;
        const auto alike = std::ranges::count(all, analysisOf(part), analysisOf);
        if (alike == 1) {
            return analysisOf(part);
        }
        return alike == sizeOf(all) ? own.y.name : analysisOf(part) + ": " + own.y.name;
    }

    /// The number of a layer within its panel, or among all that have the common legend. Nothing if it has a legend to
    /// itself.
    std::optional<int> numberOfLayer(int index, const SheetPanel& panel, const std::string& name) {
        const bool isOverlay = entry_.panels[index].series.size() > 1;
        if (panel.legend != LegendPlace::Common || analysesOf(entry_).size() == 1) {
            return isOverlay ? std::optional(sizeOf(panel.layers)) : std::nullopt;
        }
        return commonNumbers_.emplace(name, sizeOf(commonNumbers_)).first->second;
    }

    void addLayer(int index, const FigurePart& part, SheetPanel& panel) {
        std::vector<SeriesSource>& sources = sources_[index];
        SeriesSource source = sourceOf(part, results_, sources.empty() ? nullptr : &sources.front());
        if (!sources.empty()) {
            compareWithFirst(index, part, source.figure);
        }
        if (const std::optional<Diagnostic>& failure = results_.at(analysisOf(part))->failure) {
            warn(index, failure->kind,
                 inQuotes(analysisOf(part)) + " is drawn only up to where it failed: " + failure->message);
        }
        const std::string name = nameOfLayer(index, part, source.figure.panels.front());
        panel.layers.push_back(layerOf(part, source.figure.panels.front(), numberOfLayer(index, panel, name), name));
        for (const Series& series : panel.layers.back().panel.series) {
            checked(index, series.label);
        }
        source.figure.panels.front() = panel.layers.back().panel;
        panel.shade = source.figure.shade ? source.figure.shade : panel.shade;
        sources.push_back(std::move(source));
    }

    SheetPanel panelAt(int index) {
        const PanelEntry& entry = entry_.panels[index];
        SheetPanel panel{
            .title = checked(index, optionOr<std::string>(entry.options, "title")),
            .legend = static_cast<LegendPlace>(chosenIndex(panelOptions(), entry.options, "legend").value_or(0))};
        if (entry_.panels.size() > 1 && optionOr(entry_.options, "letters", true)) {
            panel.title = letterOfPanel(index) + (panel.title.empty() ? "" : " " + panel.title);
        }
        for (const FigurePart& part : entry.series) {
            try {
                addLayer(index, part, panel);
            } catch (const InputError& error) {
                made_.errors.push_back(error.diagnostics().front());
            }
        }
        if (!sources_[index].empty()) {
            panel.x.axis = sources_[index].front().figure.x;
            panel.y.axis = sources_[index].front().figure.panels.front().y;
        }
        for (const AxisRole* direction : {&horizontalAxis, &verticalAxis}) {
            SheetAxis& side = panel.*direction->member;
            side.label =
                checked(index, optionOr(entry.options, direction->key + "_label", literalMarkup(side.axis.label())));
        }
        return panel;
    }

    /// Groups the panels that share an axis. The panel that labels the axis comes first in its group.
    std::vector<std::vector<int>> sharingGroups(const AxisRole& direction) {
        const Sheet& sheet = made_.sheet;
        const bool isHorizontal = &direction == &horizontalAxis;
        std::vector<std::vector<int>> groups;
        std::map<int, int> groupOfLine;
        for (int step = 0; step < sizeOf(sheet.panels); ++step) {
            const int index = isHorizontal ? sizeOf(sheet.panels) - 1 - step : step;
            const int line = isHorizontal ? index % sheet.columns : index / sheet.columns;
            if (optionOr(entry_.options, "share_" + direction.key, false) && groupOfLine.contains(line)) {
                std::vector<int>& group = groups[groupOfLine[line]];
                const SheetAxis& ours = sheet.panels[index].*direction.member;
                const SheetAxis& theirs = sheet.panels[group.front()].*direction.member;
                if (isAlike(index, group.front(), direction) && haveSameScale(ours.axis, theirs.axis)) {
                    group.push_back(index);
                    continue;
                }
                warn(index, "axis-not-shared",
                     "the " + direction.key + " axis is not that of " + letterOfPanel(group.front()) +
                         ", and is not shared");
            }
            groupOfLine[line] = sizeOf(groups);
            groups.push_back({index});
        }
        return groups;
    }

    /// Whether two panels may share an axis: they show the same quantity, or the user has given them the same label.
    bool isAlike(int first, int second, const AxisRole& direction) const {
        const SheetAxis& a = made_.sheet.panels[first].*direction.member;
        const SheetAxis& b = made_.sheet.panels[second].*direction.member;
        return a.label == b.label || a.axis.label() == b.axis.label();
    }

    /// The first panel of the group that gives the option, or null.
    const PanelEntry* panelWithOption(const std::vector<int>& group, const std::string& option) const {
        const auto found =
            std::ranges::find_if(group, [&](int index) { return entry_.panels[index].options.contains(option); });
        return found == group.end() ? nullptr : &entry_.panels[*found];
    }

    template <class Value>
    Value groupOption(const std::vector<int>& group, const std::string& option, Value otherwise) const {
        const PanelEntry* giver = panelWithOption(group, option);
        return giver == nullptr ? otherwise : optionOr<Value>(giver->options, option);
    }

    Range fittedRange(const std::vector<int>& group, const AxisRole& direction, bool isLogarithmic) {
        Range range = emptyRange;
        for (const int index : group) {
            for (const SeriesSource& source : sources_[index]) {
                Figure figure = source.figure;
                Axis& axis = &direction == &horizontalAxis ? figure.x : figure.panels.front().y;
                axis.range = axis.isLogarithmic == isLogarithmic ? axis.range : std::nullopt;
                axis.isLogarithmic = isLogarithmic;
                range = range.unitedWith(&direction == &horizontalAxis ? xRangeOf(figure)
                                                                       : yRangeOf(figure.panels.front()));
            }
        }
        return range.width() > 0 ? range : Range{isLogarithmic ? 0.1 : 0, 1};
    }

    void warnOfIgnoredOptions(const std::vector<int>& group, const AxisRole& direction) {
        for (const char* suffix : {"_min", "_max", "_scale"}) {
            const std::string key = direction.key + suffix;
            const PanelEntry* giver = panelWithOption(group, key);
            for (const int index : group) {
                const OptionValues& own = entry_.panels[index].options;
                if (own.contains(key) && own.at(key) != giver->options.at(key)) {
                    warn(index, "conflicting-options",
                         inQuotes(key) + " is overridden by that of " +
                             letterOfPanel(static_cast<int>(giver - entry_.panels.data())) + ", whose axis it shares");
                }
            }
        }
    }

    /// Zeros among positive values are usual, as at the start of a run.
    void warnOfValuesBelowZero(const std::vector<int>& group, const AxisRole& direction) {
        for (const int index : group) {
            Range extent = emptyRange;
            for (const Layer& layer : made_.sheet.panels[index].layers) {
                for (const Series& series : layer.panel.series) {
                    extent = extent.unitedWith(extentOf(&direction == &horizontalAxis ? *series.x : *series.y, false));
                }
            }
            if (extent.low < 0 || extent.high == 0) {
                warn(index, "not-positive",
                     "the logarithmic " + direction.key + " axis leaves out the values that are not positive");
            }
        }
    }

    void settleAxes(const std::vector<int>& group, const AxisRole& direction) {
        const SheetAxis& leader = made_.sheet.panels[group.front()].*direction.member;
        const bool isLogarithmic = groupOption<std::string>(group, direction.key + "_scale",
                                                            leader.axis.isLogarithmic ? "log" : "linear") == "log";
        warnOfIgnoredOptions(group, direction);
        if (isLogarithmic && panelWithOption(group, direction.key + "_scale") != nullptr) {
            warnOfValuesBelowZero(group, direction);
        }
        const Range fitted = fittedRange(group, direction, isLogarithmic);
        Range range{groupOption(group, direction.key + "_min", fitted.low),
                    groupOption(group, direction.key + "_max", fitted.high)};
        const PanelEntry* giver = panelWithOption(group, direction.key + "_min");
        const std::string key = direction.key + (giver == nullptr ? "_max" : "_min");
        giver = panelWithOption(group, key);
        const bool isTooNarrow =
            !(range.width() > 1e-12 * std::max({-range.low, range.high, isLogarithmic ? 0 : 1e-200}));
        if (giver != nullptr && (isTooNarrow || (isLogarithmic && range.low <= 0))) {
            made_.errors.emplace_back(placeOf(*giver, key), "out-of-range",
                                      "in panel " + letterOfPanel(group.front()) + ", the " +
                                          (isLogarithmic ? "logarithmic " : "") + direction.key +
                                          " axis cannot run from " + briefNumber(range.low) + " to " +
                                          briefNumber(range.high));
            range = fitted;
        }
        const std::string label = groupOption(group, direction.key + "_label", leader.label);
        for (const int index : group) {
            SheetAxis& side = made_.sheet.panels[index].*direction.member;
            side.axis.isLogarithmic = isLogarithmic;
            side.axis.range = range;
            side.label = label;
            side.isWritten = index == group.front();
        }
    }

    void addNotes(int index) {
        SheetPanel& panel = made_.sheet.panels[index];
        for (const FigurePart& part : entry_.panels[index].notes) {
            const OptionValues& options = part.options;
            SheetNote note{checked(index, optionOr<std::string>(options, "text")), optionOr(options, "x", 0.0),
                           optionOr(options, "y", 0.0)};
            if (options.contains("arrow_x") || options.contains("arrow_y")) {
                note.arrowTip = {optionOr(options, "arrow_x", note.x), optionOr(options, "arrow_y", note.y)};
            }
            const auto [x, y] = note.arrowTip.value_or(std::pair(note.x, note.y));
            if (!sources_[index].empty() && !(panel.x.axis.range->contains(x) && panel.y.axis.range->contains(y))) {
                warn(index, "note-outside-axes",
                     "the place of the note " + inQuotes(note.text) + " is outside the axes, so it is not drawn");
            }
            panel.notes.push_back(std::move(note));
        }
    }

    const FigureEntry& entry_;
    const Results& results_;
    std::vector<std::vector<SeriesSource>> sources_; ///< Of each panel's layers.
    std::map<std::string, int> commonNumbers_;
    Composition made_;
};

} // namespace

Composition compose(const FigureEntry& entry, const Results& results) {
    return Composer(entry, results).run();
}

Sheet sheetOf(const Figure& figure, double width, double height) {
    constexpr int mostStacked = 4;
    Sheet sheet{.columns = sizeOf(figure.panels) > mostStacked ? 2 : 1, .width = width, .height = height};
    Axis x = figure.x;
    x.range = xRangeOf(figure);
    for (const Panel& own : figure.panels) {
        const bool isLowest = sizeOf(sheet.panels) + sheet.columns >= sizeOf(figure.panels);
        SheetPanel panel{.x = {x, literalMarkup(x.label()), isLowest},
                         .y = {own.y, literalMarkup(own.y.label())},
                         .shade = figure.shade,
                         .legend = LegendPlace::Common};
        panel.y.axis.range = yRangeOf(own);
        panel.layers.push_back(layerOf({}, own, std::nullopt));
        sheet.panels.push_back(std::move(panel));
    }
    return sheet;
}

std::string letterOfPanel(int index) {
    return {'(', static_cast<char>('a' + index), ')'};
}

} // namespace retort
