#include "analyses/data/data_page.h"

#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "data/dates.h"
#include "data/row_set.h"
#include "data/statistics.h"
#include "data/time_series.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int columnsShownByDefault = 3;

std::string spanOfTimes(const Dataset& data) {
    const Range span = data.time() ? extentOf(*data.time()->numbers()) : Range{1, 0};
    if (span.low >= span.high) {
        return {};
    }
    const Numbers& times = *data.time()->numbers();
    const Axis axis = axisOf(*data.time());
    const double spacing = usualSpacing(times, rowsInTimeOrder(data, times));
    return ", from " + (axis.isDate ? "" : axis.name + " = ") + axis.textAt(span.low, timeDigits) + " to " +
           axis.textAt(span.high, timeDigits) +
           (spacing == 0 ? ""
                         : ", at a median step of " + (axis.isDate ? durationText(spacing) : axis.textAt(spacing, 4)));
}

Result load(const Request& request) {
    const SharedData& data = request.data.at("data");
    return {.summary = summaryOf(*data), .findings = data->notes, .content = {.data = data}};
}

Result plot(const Request& request) {
    const SharedData& data = request.data.at("data");
    return {.figures = trendsAndHistograms(*data, shownColumns(*data, request.options.get<NameList>("show"))),
            .linkage = Linkage{.tiles = {"trends", "histogram_1"}}};
}

Result tabulateStatistics(const Request& request) {
    return {.tables = {statisticsTable(*request.data.at("data"), request.monitor)}};
}

} // namespace

const AnalysisKind& dataLoadKind() {
    static const AnalysisKind kind{.name = "load", .options = {dataOption()}, .run = load, .model = ModelUse::None};
    return kind;
}

const AnalysisKind& dataPlotKind() {
    static const AnalysisKind kind{
        .name = "plot",
        .options = {dataOption(), {.name = "show", .type = listOf(item::text), .fallback = NameList()}},
        .run = plot,
        .model = ModelUse::None};
    return kind;
}

const AnalysisKind& dataStatisticsKind() {
    static const AnalysisKind kind{
        .name = "statistics", .options = {dataOption()}, .run = tabulateStatistics, .model = ModelUse::None};
    return kind;
}

std::string summaryOf(const Dataset& data) {
    long missing = 0;
    for (const SharedColumn& column : data.columns) {
        missing += column->isQuantity()
                       ? std::ranges::count_if(*column->numbers(), [](double value) { return std::isnan(value); })
                       : 0;
    }
    const int excluded = countOf(data.isExcluded);
    return "The data has " + counted(data.rowCount(), "row") + " and " + counted(sizeOf(data.columns), "column") +
           spanOfTimes(data) + ". " +
           (missing == 0 ? "No reading is" : counted(missing, "reading is", "readings are")) + " missing" +
           (excluded == 0 ? "" : ", and " + counted(excluded, "row is", "rows are") + " excluded") + ".";
}

NameList shownColumns(const Dataset& data, NameList show) {
    std::erase_if(show,
                  [&data](const std::string& name) { return !data.find(name) || !data.find(name)->isQuantity(); });
    const int most = show.empty() ? columnsShownByDefault : mostPanels;
    NameList shown = show.empty() ? data.variableNames() : show;
    if (show.empty() && shown.size() > 1) {
        std::erase(shown, "row");
    }
    shown.resize(std::min(sizeOf(shown), most));
    return shown;
}

std::vector<Figure> trendsAndHistograms(const Dataset& data, const NameList& shown) {
    if (shown.empty()) {
        return {};
    }
    const RowAxis rows(data);
    std::vector<Figure> figures{{.name = "trends", .title = "Trends", .x = rows.axis, .selectsSpans = true}};
    for (int i = 0; i < sizeOf(shown); ++i) {
        figures.front().panels.push_back(trendPanel(data, rows, data.find(shown[i]), i));
        figures.push_back(histogramFigure(data, *data.find(shown[i]), "histogram_" + std::to_string(i + 1)));
        figures.back().panels.front().series.front().colour = i;
    }
    return figures;
}

Table statisticsTable(const Dataset& data, const Monitor& monitor) {
    std::vector<SharedColumn> columns;
    std::ranges::copy_if(data.columns, std::back_inserter(columns), &Column::isQuantity);
    std::vector<Statistics> all;
    for (const SharedColumn& column : columns) {
        monitor.throwIfCancelled();
        monitor.reportProgress(static_cast<double>(all.size()) / sizeOf(columns));
        all.push_back(statisticsOf(data.includedValues(*column)));
    }
    return {"columns",
            {columnOf<Texts>("name", "", columns, &Column::name), columnOf("count", "", all, &Statistics::count),
             columnOf("missing", "", all, &Statistics::missing), columnOf("mean", "", all, &Statistics::mean),
             columnOf("sd", "", all, &Statistics::sd), columnOf("median", "", all, &Statistics::median),
             columnOf("mad", "", all, &Statistics::mad), columnOf("min", "", all, &Statistics::minimum),
             columnOf("q1", "", all, &Statistics::lowerQuartile), columnOf("q3", "", all, &Statistics::upperQuartile),
             columnOf("max", "", all, &Statistics::maximum), columnOf("outliers", "", all, &Statistics::outliers),
             columnOf<Texts>("unit", "", columns, &Column::unit),
             columnOf<Texts>("description", "", columns, &Column::description)}};
}

} // namespace retort
