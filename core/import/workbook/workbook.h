#pragma once

#include "import/workbook/package.h"

#include <map>

namespace retort::importing {

/// Defined names by which a workbook written by Retort marks its heading rows.
inline constexpr const char* namesMark = "Retort_names";
inline constexpr const char* unitsMark = "Retort_units";
inline constexpr const char* descriptionsMark = "Retort_descriptions";

struct Sheet {
    std::string name;
    std::string part;
    bool isVisible = true;
    std::map<std::string, int> markedRows;
};

/// What a cell's format makes of its number. Percent shows a hundred times the number; PercentSign only adds the sign.
enum class NumberStyle { Plain, Date, Clock, Duration, Percent, PercentSign };

/// What the sheets of an .xlsx file share.
class Workbook {
public:
    /// Throws InputError or Cancelled.
    Workbook(const DataFile& file, const Monitor& monitor);

    const Package& package() const { return package_; }
    const std::vector<Sheet>& sheets() const { return sheets_; }
    bool countsFrom1904() const { return countsFrom1904_; }

    /// Whether its writer left the formulas to the next spreadsheet that opens it.
    bool awaitsCalculation() const { return awaitsCalculation_; }

    NumberStyle style(int index) const;
    std::string_view sharedText(std::string_view index) const;

private:
    void readSheets(XmlPart xml, const std::map<QString, std::string>& worksheets);
    void readMark(XmlPart& xml);
    void readStyles(XmlPart xml);
    void readSharedTexts(XmlPart xml);

    Package package_;
    std::vector<Sheet> sheets_;
    bool countsFrom1904_ = false;
    bool awaitsCalculation_ = false;
    std::vector<NumberStyle> styles_;
    std::string texts_;
    std::vector<unsigned> textBounds_{0};
};

} // namespace retort::importing
