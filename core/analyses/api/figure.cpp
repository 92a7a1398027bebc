#include "analyses/api/figure.h"

#include "analyses/api/amount_text.h"
#include "data/dates.h"
#include "support/text.h"
#include "units/heading.h"
#include "units/units.h"

#include <cmath>
#include <span>
#include <utility>

namespace retort {
namespace {

bool holdsNumbers(const Series& series) {
    return series.style != Style::Flow && series.style != Style::Event && series.style != Style::Selection &&
           series.style != Style::Caption && series.style != Style::Alarm && series.style != Style::Grip;
}

std::vector<int> listedPoints(const Series& series) {
    std::vector<int> points;
    for (int i = 0; i < sizeOf(*series.x) && holdsNumbers(series); ++i) {
        if (series.link.empty() || !std::isnan((*series.y)[i])) {
            points.push_back(i);
        }
    }
    return points;
}

Column columnAlong(const Axis& axis, Numbers values) {
    if (!axis.categories) {
        return {.name = axis.name, .unit = axis.unit, .cells = std::move(values), .isDate = axis.isDate};
    }
    Texts names(values.size());
    std::ranges::transform(values, names.begin(), [&axis](double value) { return axis.textAt(value); });
    return {axis.name.empty() ? "name" : axis.name, "", std::move(names)};
}

std::optional<Table> sideBySide(const Figure& figure) {
    Table table{figure.name};
    Samples shared;
    for (const Panel& panel : figure.panels) {
        for (const Series& series : panel.series) {
            if (!holdsNumbers(series)) {
                continue;
            }
            const bool isPlain =
                series.style == Style::Curve || series.style == Style::Trend || series.style == Style::Bars;
            if (!isPlain || series.isPinned || (shared && series.x != shared)) {
                return std::nullopt;
            }
            if (!std::exchange(shared, series.x)) {
                table.columns.push_back(columnAlong(figure.x, *series.x));
            }
            table.columns.push_back({panel.y.name, panel.y.unit, *series.y});
        }
    }
    return table;
}

struct Between {
    std::ptrdiff_t before = 0;
    std::ptrdiff_t after = 0;
    double share = notANumber;
};

/// Each of the rising marks stands there `repeats` times.
std::vector<Between> placesOn(std::span<const double> marks, std::ptrdiff_t repeats,
                              const std::vector<double>& values) {
    std::vector<Between> places(values.size());
    for (int i = 0; i < sizeOf(values) && sizeOf(marks) > repeats; ++i) {
        if (Range{marks.front(), marks.back()}.contains(values[i])) {
            const auto after =
                std::min(std::ranges::upper_bound(marks, values[i]) - marks.begin(), std::ssize(marks) - repeats);
            places[i] = {after - repeats, after,
                         (values[i] - marks[after - repeats]) / (marks[after] - marks[after - repeats])};
        }
    }
    return places;
}

} // namespace

std::string Axis::label() const {
    // The A of "x (A)" is part of the name, if the unit is another kind of quantity.
    const HeadingParts parts = splitHeading(name);
    const bool isRepeated =
        !unit.empty() && !parts.unit.empty() && (parts.unit.size() > 1 || unitConversion(parts.unit, unit));
    return unit.empty() ? name : (isRepeated ? std::string(parts.quantity) : name) + " (" + unit + ")";
}

std::string Axis::textAt(double value, int digits) const {
    if (std::isnan(value)) {
        return {};
    }
    if (categories) {
        return Range{1, static_cast<double>(categories->size())}.contains(std::round(value))
                   ? (*categories)[std::lround(value) - 1]
                   : "";
    }
    if (isDate) {
        return dateText(value);
    }
    return withUnit(isWhole ? exactNumber(std::round(value)) : briefNumber(value, digits), unit);
}

void SeriesBuilder::add(double xValue, double yValue) {
    x.push_back(xValue);
    y.push_back(yValue);
}

void SeriesBuilder::addSegment(double x0, double y0, double x1, double y1) {
    if (x.empty() || x.back() != x0 || y.back() != y0) {
        if (!x.empty()) {
            add(notANumber, notANumber);
        }
        add(x0, y0);
    }
    add(x1, y1);
}

void SeriesBuilder::moveInto(Panel& panel, Series look) {
    if (!x.empty()) {
        look.x = share(std::move(x));
        look.y = share(std::move(y));
        panel.series.push_back(std::move(look));
    }
}

std::vector<double> shadesAt(const Series& map, const std::vector<double>& xs, const std::vector<double>& ys) {
    const std::ptrdiff_t rows = std::ranges::upper_bound(*map.x, map.x->front()) - map.x->begin();
    const std::vector<Between> alongX = placesOn(*map.x, rows, xs);
    std::vector<double> shades;
    shades.reserve(xs.size() * ys.size());
    for (const Between up : placesOn(std::span(*map.y).first(rows), 1, ys)) {
        const auto inColumn = [&](std::ptrdiff_t first) {
            const double below = (*map.shades)[first + up.before];
            return below + up.share * ((*map.shades)[first + up.after] - below);
        };
        for (const auto& [before, after, share] : alongX) {
            shades.push_back(inColumn(before) + share * (inColumn(after) - inColumn(before)));
        }
    }
    return shades;
}

Table tableOf(const Figure& figure) {
    if (std::optional<Table> table = sideBySide(figure)) {
        return std::move(*table);
    }
    Texts labels;
    Texts variables;
    Numbers x;
    Numbers y;
    Numbers shades;
    for (const Panel& panel : figure.panels) {
        for (const Series& series : panel.series) {
            const std::string& label = series.label.empty() ? panel.y.name : series.label;
            for (const int i : listedPoints(series)) {
                labels.push_back(series.names && !figure.x.categories ? (*series.names)[i] : label);
                variables.push_back(panel.y.name);
                x.push_back((*series.x)[i]);
                y.push_back((*series.y)[i]);
                shades.push_back(series.shades ? (*series.shades)[i] : notANumber);
            }
        }
    }
    Table table{figure.name, {{"series", "", std::move(labels)}, columnAlong(figure.x, std::move(x))}};
    if (figure.panels.size() > 1) {
        table.columns.push_back({"variable", "", std::move(variables)});
    }
    table.columns.push_back(figure.panels.size() == 1 ? columnAlong(figure.panels[0].y, std::move(y))
                                                      : Column{"value", "", std::move(y)});
    if (figure.shade && shades.size() == static_cast<std::size_t>(table.rowCount())) {
        table.columns.push_back(columnAlong(*figure.shade, std::move(shades)));
    }
    return table;
}

} // namespace retort
