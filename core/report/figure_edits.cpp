#include "report/figure_edits.h"

#include "analyses/api/figure_options.h"
#include "report/series_source.h"
#include "support/rounding.h"

#include <cmath>
#include <utility>

namespace retort {
namespace {

using Sort = PartId::Sort;

/// Calls `change` with the list that holds the part, and with its place there. Not for the figure itself.
template <class Change>
void withSiblings(FigureEntry& figure, PartId& id, const Change& change) {
    if (id.sort == Sort::Panel) {
        change(figure.panels, id.panel);
    } else if (id.sort != Sort::Figure) {
        PanelEntry& panel = figure.panels.at(id.panel);
        change(id.sort == Sort::Series ? panel.series : panel.notes, id.index);
    }
}

PartId addPart(std::vector<FigurePart>& parts, Sort sort, int panel, const OptionValues& options) {
    if (sizeOf(parts) < mostPartsOfPanel) {
        parts.push_back({options});
    }
    return {sort, panel, sizeOf(parts) - 1};
}

void takeView(OptionValues& options, const std::string& key, const Axis& axis, bool keepsLimits) {
    if (axis.isLogarithmic) {
        options[key + "_scale"] = std::string("log");
    }
    if (keepsLimits && axis.range) {
        options[key + "_min"] = valueAlong(axis, 0);
        options[key + "_max"] = valueAlong(axis, 1);
    }
}

} // namespace

const OptionSpecs& optionsOfSort(Sort sort) {
    constexpr std::array specs{figureOptions, panelOptions, seriesOptions, noteOptions};
    return specs.at(static_cast<int>(sort))();
}

FigurePart* partOf(FigureEntry& figure, PartId id) {
    FigurePart* part = id.sort == Sort::Figure ? &figure : nullptr;
    if (id.panel < sizeOf(figure.panels)) {
        withSiblings(figure, id, [&part](auto& siblings, int place) {
            part = place < sizeOf(siblings) ? &siblings[place] : nullptr;
        });
    }
    return part;
}

PartId addPanel(FigureEntry& figure, const std::string& analysis) {
    if (sizeOf(figure.panels) == mostPanelsOfFigure) {
        return {};
    }
    figure.panels.emplace_back();
    return addSeries(figure, sizeOf(figure.panels) - 1, analysis);
}

PartId addSeries(FigureEntry& figure, int panel, const std::string& analysis) {
    return addPart(figure.panels.at(panel).series, Sort::Series, panel, {{"analysis", analysis}});
}

PartId addNote(FigureEntry& figure, int panel, const OptionValues& options) {
    return addPart(figure.panels.at(panel).notes, Sort::Note, panel, options);
}

PartId removePart(FigureEntry& figure, PartId id) {
    withSiblings(figure, id, [](auto& siblings, int place) { siblings.erase(siblings.begin() + place); });
    return id.sort == Sort::Series || id.sort == Sort::Note ? PartId{Sort::Panel, id.panel} : PartId();
}

PartId movePart(FigureEntry& figure, PartId id, int steps) {
    withSiblings(figure, id, [steps](auto& siblings, int& place) {
        const int from = std::exchange(place, std::clamp(place + steps, 0, sizeOf(siblings) - 1));
        std::iter_swap(siblings.begin() + from, siblings.begin() + place);
    });
    return id;
}

FigureEntry figureLike(const Figure& plot, const std::string& analysis, bool keepsView) {
    FigureEntry figure;
    figure.name = "figure";
    if (plot.panels.size() > 1) {
        figure.options["share_x"] = true;
    }
    const NameList names = panelNames(plot);
    for (int i = 0; i < std::min(sizeOf(names), mostPanelsOfFigure); ++i) {
        addPanel(figure, analysis);
        PanelEntry& panel = figure.panels.back();
        panel.series.front().options.insert({{"figure", plot.name}, {"y", names[i]}});
        takeView(panel.options, "y", plot.panels[i].y, keepsView);
        takeView(panel.options, "x", plot.x, keepsView);
    }
    return figure;
}

void renameAnalysisIn(FigureEntry& figure, const std::string& from, const std::string& to) {
    const auto isGone = [](const FigurePart& series) { return analysisOf(series).empty(); };
    for (PanelEntry& panel : figure.panels) {
        for (FigurePart& series : panel.series) {
            series.options["analysis"] = analysisOf(series) == from ? to : analysisOf(series);
        }
    }
    std::erase_if(figure.panels, [&](const PanelEntry& panel) {
        return !panel.series.empty() && std::ranges::all_of(panel.series, isGone);
    });
    for (PanelEntry& panel : figure.panels) {
        std::erase_if(panel.series, isGone);
    }
}

double valueAlong(const Axis& axis, double fraction) {
    const Range range = *axis.range;
    const double value =
        axis.isLogarithmic ? range.low * std::pow(range.high / range.low, fraction) : range.at(fraction);
    const double digits = 4 + std::ceil(std::log10(std::abs(value) / range.width()));
    const int kept = std::clamp(std::isfinite(digits) ? static_cast<int>(digits) : 1, axis.isLogarithmic ? 4 : 1, 17);
    return roundedTo(value, kept);
}

} // namespace retort
