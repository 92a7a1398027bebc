#include "analyses/reconciliation/flowsheet_figure.h"

#include "analyses/api/click_geometry.h"
#include "analyses/reconciliation/flowsheet_layout.h"

namespace retort {
namespace {

/// A stream runs horizontally for this distance on either side of each point of its route.
constexpr double levelReach = 0.35;
constexpr double reachOfClick = 14;
/// A low flowsheet is not stretched to fill the plot.
constexpr double leastHeight = 4;

/// Adds a stream's polyline, and returns the index of the point that carries its name.
int addLine(SeriesBuilder& line, const Flowsheet::Stream& stream, const FlowsheetLayout& layout,
            const std::vector<FlowsheetLayout::Spot>& route) {
    const bool isRecycle = stream.from != Flowsheet::outside && layout.units[stream.from].column > route.front().column;
    const double reach = isRecycle ? -levelReach : levelReach;
    if (stream.from != Flowsheet::outside) {
        line.add(layout.units[stream.from].column, -layout.units[stream.from].height);
    }
    const int named = sizeOf(line.x) + 1;
    for (const auto& [column, height] : route) {
        const bool endsHere = stream.to == Flowsheet::outside;
        for (const double shift : {-reach, 0.0, endsHere ? 1.4 * reach : reach}) {
            line.add(column + shift, -height);
        }
    }
    if (stream.to != Flowsheet::outside) {
        line.add(layout.units[stream.to].column, -layout.units[stream.to].height);
    }
    line.add(notANumber, notANumber);
    // The name goes halfway along the route, in an even column, where there is no unit.
    return named + 6 * (sizeOf(route) / 4);
}

} // namespace

StreamLook lookOf(VariableClass kind) {
    return std::array{StreamLook::Redundant, StreamLook::Nonredundant, StreamLook::Observable, StreamLook::Unobservable}
        .at(static_cast<int>(kind));
}

std::optional<Figure> flowsheetFigure(const Flowsheet& flowsheet,
                                      const std::function<StreamMark(const Flowsheet::Stream&)>& markOf,
                                      const std::string& highlight) {
    if (flowsheet.units.empty() || sizeOf(flowsheet.streams) > mostDrawnStreams) {
        return std::nullopt;
    }
    const FlowsheetLayout layout = layoutOf(flowsheet);
    std::map<StreamLook, std::pair<SeriesBuilder, Texts>> drawn;
    for (int i = 0; i < sizeOf(flowsheet.streams); ++i) {
        const StreamMark mark = markOf(flowsheet.streams[i]);
        auto& [line, names] = drawn[mark.look];
        const int named = addLine(line, flowsheet.streams[i], layout, layout.routes[i]);
        names.resize(line.x.size());
        names[named] = mark.text;
    }
    const NameList labels{"redundant", "nonredundant", "observable", "unobservable", highlight, "set aside", ""};
    Panel panel{{.name = "y", .isHidden = true}};
    Range xExtent = emptyRange;
    Range yExtent = emptyRange;
    for (auto& [look, part] : drawn) {
        xExtent = xExtent.unitedWith(extentOf(part.first.x));
        yExtent = yExtent.unitedWith(extentOf(part.first.y));
        part.first.moveInto(panel, {.label = labels.at(static_cast<int>(look)),
                                    .style = Style::Streams,
                                    .colour = static_cast<int>(look),
                                    .names = std::make_shared<const Texts>(part.second)});
    }
    SeriesBuilder units;
    for (const auto& [column, height] : layout.units) {
        units.add(column, -height);
    }
    units.moveInto(panel,
                   {.style = Style::Node, .names = std::make_shared<const Texts>(flowsheet.units), .barWidth = 1.2});
    const double margin = std::max(0.08 * yExtent.width() + 0.3, (leastHeight - yExtent.width()) / 2);
    panel.y.range = {yExtent.low - margin, yExtent.high + margin};
    return Figure{"flowsheet",
                  "Flowsheet",
                  {.name = "x",
                   .range = Range{xExtent.low - 0.3, xExtent.high + 0.1 + 0.025 * xExtent.width()},
                   .isHidden = true},
                  {panel}};
}

int streamAt(const Flowsheet& flowsheet, const Click& click) {
    const FlowsheetLayout layout = layoutOf(flowsheet);
    int nearest = -1;
    double least = reachOfClick;
    for (int stream = 0; stream < sizeOf(flowsheet.streams); ++stream) {
        SeriesBuilder line;
        addLine(line, flowsheet.streams[stream], layout, layout.routes[stream]);
        for (int i = 0; i + 2 < sizeOf(line.x); ++i) {
            if (const double distance = distanceToSegment(click, line.x[i], line.y[i], line.x[i + 1], line.y[i + 1]);
                distance < least) {
                least = distance;
                nearest = stream;
            }
        }
    }
    return nearest;
}

} // namespace retort
