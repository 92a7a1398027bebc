#include "analyses/bifurcation/map_result.h"

#include "analyses/api/shared_parts.h"
#include "analyses/bifurcation/diagram_figure.h"
#include "dynamics/maps/regime_map.h"
#include "support/rounding.h"
#include "support/text.h"

namespace retort {
namespace {

/// A region is named on the map if it has a cell of at least this share of the area.
constexpr double smallestCaptioned = 0.012;

MapOptions mapOptionsOf(const Request& request, Effort effort) {
    MapOptions options{.effort = effort};
    const std::optional<NumberList> ends = request.options.find<NumberList>("ranges");
    for (int i = 0; i < 2; ++i) {
        const int index = indexOfName(request.model->parameters(), request.options.get<NameList>("parameters")[i]);
        options.parameters.at(i) = {index, ends ? Range{(*ends)[2 * i], (*ends)[2 * i + 1]}
                                                : rangeOrAround(request.model->parameters()[index])};
    }
    return options;
}

class MapPresenter {
public:
    MapPresenter(const Request& request, const MapOptions& options, RegimeMap map)
        : model_(request.model), timeUnit_(request.timeUnit), options_(options), map_(std::move(map)) {}

    const Parameter& parameter(int axis) const { return model_->parameters()[options_.parameters.at(axis).index]; }

    Figure figure() const {
        Figure figure{"map", "Map", axisOf(parameter(0)), {{axisOf(parameter(1))}}};
        Panel& panel = figure.panels.front();
        figure.x.range = options_.parameters[0].range;
        panel.y.range = options_.parameters[1].range;
        addRegions(panel);
        addCurves(panel);
        std::map<PointType, SeriesBuilder> markers;
        for (const MapPoint& point : map_.points) {
            markers[point.type.value_or(PointType::Cusp)].add(point.parameters[0], point.parameters[1]);
        }
        for (auto& [type, points] : markers) {
            Series look = markerOf(type);
            // The legend is long enough; without "point" the names still explain the tags.
            look.label = look.label.substr(0, look.label.find(" point"));
            points.moveInto(panel, look);
        }
        return figure;
    }

    std::vector<Table> tables() const {
        struct Row : MapPoint {
            int curve = 0;
            PointType curveType = PointType::Fold;
        };
        std::vector<Row> rows;
        for (int i = 0; i < sizeOf(map_.curves); ++i) {
            for (const MapPoint& point : map_.curves[i].points) {
                rows.push_back({point, i + 1, map_.curves[i].type});
            }
        }
        Table points{"points", {columnOf<Texts>("type", "", map_.points, [](const MapPoint& point) {
                         return keyOf(point.type.value_or(PointType::Cusp));
                     })}};
        Table curves{"curves",
                     {columnOf("curve", "", rows, &Row::curve),
                      columnOf<Texts>("type", "", rows, [](const Row& row) { return keyOf(row.curveType); })}};
        addPlaceColumns(points, map_.points);
        addPlaceColumns(curves, rows);
        curves.columns.push_back(
            columnOf<Texts>("criticality", "", rows, [](const Row& row) { return keyOf(row.criticality); }));
        return {points, curves, regionTable()};
    }

    std::string summary() const {
        std::vector<std::string> regions;
        for (const auto& [behaviour, share] : shares()) {
            regions.push_back(nameOf(behaviour) + " (" + briefNumber(100 * share, share > 0.99 ? 3 : 2) + " %)");
        }
        return regions.empty() ? "" : "The map has these regions: " + joined(regions, "; ") + ".";
    }

    std::vector<std::string> findings() const {
        std::vector<std::string> sentences;
        for (const MapPoint& point : map_.points) {
            const PointType type = point.type.value_or(PointType::Cusp);
            sentences.push_back("There is a " + nounFor(type) + " at " + placeText(point.parameters) + ": " +
                                meaningOf(type) + ".");
        }
        const auto isAbrupt = [](const MapCurve& curve) {
            return std::ranges::count(curve.points, Criticality::Subcritical, &MapPoint::criticality) > 0;
        };
        if (std::ranges::any_of(map_.curves, isAbrupt)) {
            sentences.emplace_back("Near a subcritical Hopf curve, a large oscillation can coexist with a stable "
                                   "steady state. The regions do not show that, but a bifurcation diagram does.");
        }
        return sentences;
    }

    Pick pick(const Click& click) const {
        PlanePoint place{roundedTo(click.x, 5), roundedTo(click.y, 5)};
        const auto region = std::ranges::find_if(
            map_.regions, [&](const MapRegion& other) { return other.cell.contains(click.x, click.y); });
        std::string name = region == map_.regions.end() ? "" : ": " + meaningOf(region->behaviour);
        for (const MapPoint& point : map_.points) {
            if (const auto [x, y] = click.offsetOf(point.parameters[0], point.parameters[1]);
                std::hypot(x, y) < 6 && point.type) {
                place = point.parameters;
                name = ": " + nounFor(*point.type) + "; " + meaningOf(*point.type);
            }
        }
        return {place[0],
                place[1],
                "At " + placeText(place) + name + ".",
                {{parameter(0).name, place[0]}, {parameter(1).name, place[1]}}};
    }

private:
    static std::string meaningOf(Behaviour behaviour) {
        const std::string caveat = "; the map does not show cycles that coexist with a stable state";
        switch (behaviour) {
        case Behaviour::OneSteadyState: return "one steady state, which is stable" + caveat;
        case Behaviour::SeveralOneStable: return "several steady states, of which one is stable" + caveat;
        case Behaviour::SeveralStable: return "several stable steady states" + caveat;
        case Behaviour::Oscillation: return "oscillation, since no steady state is stable";
        default: return nameOf(behaviour);
        }
    }

    static std::string meaningOf(PointType type) {
        switch (type) {
        case PointType::Cusp: return "multiple steady states begin here";
        case PointType::BogdanovTakens:
            return "the curve of Hopf points ends on a fold, and cycles become infinitely slow";
        case PointType::GeneralizedHopf:
            return "the Hopf points change between supercritical (a gradual onset) and subcritical (an abrupt one)";
        default: return "a fold and a Hopf point coincide, and motion nearby can be complicated";
        }
    }

    std::string placeText(PlanePoint place) const { return mapPlaceText(*model_, options_.parameters, place, 5); }

    double shareOf(const MapRegion& region) const {
        return region.cell.area() / options_.parameters[0].range.width() / options_.parameters[1].range.width();
    }

    std::map<Behaviour, double> shares() const {
        std::map<Behaviour, double> sums;
        for (const MapRegion& region : map_.regions) {
            sums[region.behaviour] += shareOf(region);
        }
        return sums;
    }

    const MapRegion& largestOf(Behaviour behaviour) const {
        return *std::ranges::max_element(map_.regions, {}, [=](const MapRegion& region) {
            return region.behaviour == behaviour ? region.cell.area() : -1;
        });
    }

    Table regionTable() const {
        const std::map<Behaviour, double> sums = shares();
        using Entry = const std::pair<const Behaviour, double>&;
        return {"regions",
                {columnOf<Texts>("behaviour", "", sums, [](Entry entry) { return nameOf(entry.first); }),
                 columnOf("share", "", sums, [](Entry entry) { return entry.second; }),
                 columnOf(parameter(0).name, parameter(0).unit, sums,
                          [this](Entry entry) { return largestOf(entry.first).cell.centre().first; }),
                 columnOf(parameter(1).name, parameter(1).unit, sums,
                          [this](Entry entry) { return largestOf(entry.first).cell.centre().second; })}};
    }

    template <class Point>
    void addPlaceColumns(Table& table, const std::vector<Point>& points) const {
        for (int axis = 0; axis < 2; ++axis) {
            table.columns.push_back(columnOf(parameter(axis).name, parameter(axis).unit, points,
                                             [axis](const Point& point) { return point.parameters.at(axis); }));
        }
        addStateColumns(table, *model_, points);
        table.columns.push_back(columnOf("frequency", perTime("rad", timeUnit_), points,
                                         [](const Point& point) { return point.frequency.value_or(notANumber); }));
    }

    void addRegions(Panel& panel) const {
        for (const auto& [behaviour, share] : shares()) {
            SeriesBuilder outlines;
            for (const MapRegion& region : map_.regions) {
                const Polylines outline = region.behaviour == behaviour ? region.cell.outline() : Polylines();
                for (int i = 0; i < sizeOf(outline.x); ++i) {
                    outlines.add(outline.x[i], outline.y[i]);
                }
                outlines.add(notANumber, notANumber);
            }
            outlines.moveInto(
                panel, {.label = nameOf(behaviour), .style = Style::Region, .colour = static_cast<int>(behaviour)});
        }
        for (const auto& [behaviour, share] : shares()) {
            if (const MapRegion& largest = largestOf(behaviour); shareOf(largest) > smallestCaptioned) {
                SeriesBuilder{{largest.cell.centre().first}, {largest.cell.centre().second}}.moveInto(
                    panel, {.style = Style::Caption, .tag = nameOf(behaviour)});
            }
        }
    }

    void addCurves(Panel& panel) const {
        std::map<std::pair<Style, std::string>, SeriesBuilder> lines;
        for (const MapCurve& curve : map_.curves) {
            for (int i = 1; i < sizeOf(curve.points); ++i) {
                const MapPoint& a = curve.points[i - 1];
                const MapPoint& b = curve.points[i];
                lines[lookOf(curve.type, std::max(a.criticality, b.criticality))].addSegment(
                    a.parameters[0], a.parameters[1], b.parameters[0], b.parameters[1]);
            }
        }
        for (auto& [look, line] : lines) {
            line.moveInto(panel, {.label = look.second, .style = look.first});
        }
    }

    static std::pair<Style, std::string> lookOf(PointType type, Criticality criticality) {
        if (type != PointType::Hopf) {
            return {type == PointType::Fold ? Style::FoldCurve : Style::BranchPointCurve, nounFor(type)};
        }
        return criticality == Criticality::Subcritical ? std::pair(Style::SubcriticalHopfCurve, "subcritical Hopf")
                                                       : std::pair(Style::SupercriticalHopfCurve, "Hopf");
    }

    std::shared_ptr<const Model> model_;
    std::string timeUnit_;
    MapOptions options_;
    RegimeMap map_;
};

} // namespace

Result mapResult(const Request& request, Effort effort) {
    const MapOptions options = mapOptionsOf(request, effort);
    const auto resultOf = [&](const RegimeMap& map) {
        const auto presenter = std::make_shared<const MapPresenter>(request, options, map);
        return Result{.summary = presenter->summary(),
                      .findings = presenter->findings(),
                      .values = {{"curves", static_cast<double>(map.curves.size())},
                                 {"points", static_cast<double>(map.points.size())}},
                      .tables = presenter->tables(),
                      .figures = {presenter->figure()},
                      .warnings = map.warnings,
                      .failure = map.failure,
                      .sweptParameters = request.options.get<NameList>("parameters"),
                      .pick = [presenter](const Click& click) { return presenter->pick(click); }};
    };
    return resultOf(
        traceRegimeMap(*request.model, request.setting, options, request.monitor, [&](const RegimeMap& partial) {
            if (request.publish) {
                request.publish(resultOf(partial));
            }
        }));
}

} // namespace retort
