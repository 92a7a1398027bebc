#pragma once

#include "analyses/api/analysis.h"
#include "import/import.h"

// The computations behind the panel of some data. They are kinds like any other, but no project lists them.
namespace retort {

using SharedData = std::shared_ptr<const Dataset>;

struct Reading;

/// What the import dialog shows of a file.
struct ImportPreview {
    FileGlimpse glimpse;
    std::shared_ptr<const Reading> reading; ///< Null if the file cannot be read.
};

OptionContext importContext(const ImportPreview& preview, OptionValues options, bool isPasted);

/// Loads the data, as the content of its result.
const AnalysisKind& dataLoadKind();

/// Trends and histograms of the columns in `show`. Names that the data no longer has are passed over.
const AnalysisKind& dataPlotKind();

/// The table of statisticsTable.
const AnalysisKind& dataStatisticsKind();

/// "960 rows and 53 columns, from ... to ..., at a median step of 3 min."
std::string summaryOf(const Dataset& data);

/// Those of `show` that are columns of numbers, or else the first few variables.
NameList shownColumns(const Dataset& data, NameList show);

std::vector<Figure> trendsAndHistograms(const Dataset& data, const NameList& shown);

/// One row for each column of numbers. Throws Cancelled.
Table statisticsTable(const Dataset& data, const Monitor& monitor = {});

} // namespace retort
