#pragma once

#include "import/job.h"
#include "import/rows.h"
#include "import/workbook.h"

namespace retort::importing {

/// Stands for a formula whose result the workbook does not hold.
inline constexpr std::string_view uncalculated = "#UNCALCULATED!";

/// The rows of a sheet that hold something. Dates and times of day are spelled out, year first.
class SheetRows : public RowSource {
public:
    SheetRows(const Workbook& workbook, const Sheet& sheet, Monitor monitor);

    void start(int lastRow) override;
    bool next(Row& row) override;
    double progress() const override { return xml_->progress(); }

private:
    /// Where a cell's text stands in texts_, which moves as it grows.
    struct Span {
        int column = 0;
        std::size_t start = 0;
        std::size_t length = 0;
        bool isStored = false;
    };

    void readCells();
    void readCell(int column);
    std::string spelledNumber(NumberStyle style) const;

    const Workbook* workbook_;
    const Sheet* sheet_;
    Monitor monitor_;
    std::optional<XmlPart> xml_;
    int row_ = 0;
    int lastRow_ = 0;
    long textBytes_ = 0;
    std::string value_;
    std::string texts_;
    std::vector<Span> spans_;
};

/// The sheet that was given, or the first visible one that holds data.
const Sheet& chooseSheet(const Workbook& workbook, Job& job);

} // namespace retort::importing
