#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/data/data_options.h"
#include "analyses/data/data_page.h"
#include "data/row_set.h"

namespace retort {
namespace {

Result describeData(const Request& request) {
    const Dataset& data = *request.data.at("data");
    return {.summary = summaryOf(data),
            .findings = data.notes,
            .values = {{"rows", static_cast<double>(data.rowCount())},
                       {"columns", static_cast<double>(data.columns.size())},
                       {"excluded", static_cast<double>(countOf(data.isExcluded))}},
            .tables = {statisticsTable(data, request.monitor)},
            .figures = trendsAndHistograms(
                data, shownColumns(data, request.options.find<NameList>("show").value_or(NameList())))};
}

} // namespace

AnalysisKind describeKind() {
    return {.name = "describe",
            .title = "Statistics",
            .help =
                "Computes classical and robust statistics of each column of numbers, and plots trends and histograms.",
            .options = {dataOption(), preparationOption("show")},
            .run = describeData,
            .check = [](const Request& request) { shownNames(request.options); },
            .model = ModelUse::None};
}

} // namespace retort
