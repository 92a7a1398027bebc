#pragma once

#include "import/cells/field.h"
#include "import/cells/number_text.h"
#include "units/units.h"

#include <unordered_map>

namespace retort::importing {

/// What the user has declared to mean "no reading".
class MissingMarks {
public:
    explicit MissingMarks(const std::vector<std::string>& marks);

    bool has(double value) const { return !numbers_.empty() && std::ranges::binary_search(numbers_, value); }
    bool has(std::string_view text) const;

private:
    std::vector<double> numbers_;
    std::vector<std::string> texts_;
};

/// What the columns share during one pass over the rows.
struct Conventions {
    MissingMarks missing;
    DateOrder order = DateOrder::DayFirst;
    bool unguardsTexts = false;
    std::optional<double> givenOffset; ///< The UTC offset of dates that state none.
    std::optional<double> offset;      ///< The UTC offset of the first date that has one.
    bool offsetsDiffer = false;
};

/// Fills a field from its cells, and records what they show.
class FieldReader {
public:
    /// Empties the field. Memory for `expectedRows` is reserved when the first value arrives.
    FieldReader(Field& field, Conventions& conventions, long expectedRows);

    /// Reads a cell that is not empty. `index` is its row in the table, and `row` its row in the file.
    void read(const Cell& cell, std::size_t index, int row);

    /// Completes the findings.
    void finish();

private:
    struct TextHash {
        using is_transparent = void; // NOLINT(readability-identifier-naming): the standard library asks for this name.
        std::size_t operator()(std::string_view text) const { return std::hash<std::string_view>()(text); }
    };

    double numberOf(const Cell& cell, int row);
    std::optional<UnitConversion> conversionFrom(std::string_view unit, const Cell& cell, int row);
    double dateOf(const Cell& cell, int row);
    double clockOf(const Cell& cell, int row);
    void settleShortClocks();
    double codeOf(std::string_view text);
    int addLabel(std::string_view text);
    double discard(std::string_view text);
    double discardOtherConvention(std::string_view text, int row);
    double discardUnreadable(std::string_view text, int row);

    Field* field_;
    Conventions* conventions_;
    long expectedRows_;
    std::unordered_map<std::string, int, TextHash, std::equal_to<>> codes_;
    std::vector<long> labelCounts_;
    std::map<std::string, std::optional<UnitConversion>, std::less<>> conversions_;
    std::vector<std::size_t> shortClocks_; ///< The indices of the times that have only two parts.
    bool hasOffsets_ = false;
    bool isUnitStated_ = false;
};

} // namespace retort::importing
