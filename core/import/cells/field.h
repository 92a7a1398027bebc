#pragma once

#include "import/cells/date_text.h"
#include "import/job.h"
#include "import/rows.h"

#include <map>
#include <span>
#include <utility>

namespace retort::importing {

enum class Kind { Number, Date, Clock, Text };

struct Example {
    std::string text;
    int row = 0;
    long count = 0;

    /// Keeps the first, and counts all.
    void offer(std::string_view cell, int at);

    /// "'1,234' in row 5".
    std::string cited() const;
};

/// How many cells of a column hold what.
struct Census {
    long numbers = 0;
    long dates = 0;
    long clocks = 0;
    long datesOrClocks = 0; ///< "10.03.04".
    long statuses = 0;
    long words = 0;
    long distinctWords = 0;

    /// Counts `cells` cells with the text, and returns what that is.
    Content add(std::string_view text, long cells, bool isNew);
};

/// The cells that held something and became missing.
struct SetAside {
    std::map<std::string, long, std::less<>> texts; ///< The first few that differ.
    long count = 0;
    Example bound;    ///< "<0.1".
    Example misfit;   ///< A number or date in another convention than the column's.
    Example stranger; ///< Neither that nor a known status.
};

/// What the numbers of a column say about the decimal mark.
struct MarkEvidence {
    long points = 0;
    long commas = 0;
    long openPoints = 0;    ///< "1.234".
    long openCommas = 0;    ///< "1,234".
    long bareHundreds = 0;  ///< "987", beside which 1,234 may well be thousands.
    long bareThousands = 0; ///< "1234", which shows that thousands are not marked.
    Example open;
};

/// What the dates of a column say about the order of day, month and year.
struct OrderEvidence {
    long open = 0;        ///< Dates that need an order.
    long storedDates = 0; ///< A workbook's own.
    ByOrder<long> failures;
    ByOrder<double> roughness; ///< The sum of the squared steps from day to day.
    ByOrder<double> lastDay{{notANumber, notANumber, notANumber}};
    bool hasMeridiem = false;
    Example example; ///< One whose day and month differ, if there is one.
    bool isExampleTelling = false;
};

/// What the two parts of times such as "12:30" are.
enum class ShortClocks { Hours, Minutes, Open };

/// What one pass over the rows finds in a column.
struct Findings {
    Census census;
    SetAside setAside;
    MarkEvidence marks;
    OrderEvidence orders;
    ShortClocks shortClocks = ShortClocks::Hours;
    bool isElapsed = false;
    Example openZone;
    long percents = 0;
    long measures = 0;    ///< Numbers with a unit, in a column whose headings state none.
    std::string cellUnit; ///< Into which the numbers that carry a unit were converted.
    Example otherUnit;
};

/// A column of the file.
struct Field {
    std::string name;    ///< Unique, and never empty.
    std::string heading; ///< The name as it stands in the file.
    std::string unit;
    std::string description;
    Kind kind = Kind::Number;
    bool isKindFixed = false;
    ClockForm clockForm = ClockForm::Full;
    bool takesCellUnits = true; ///< False where too few cells have a unit to tell that of the others.
    double clockPeriod = 0;     ///< For the readings of a clock, the seconds after which it starts again.
    std::optional<double> utcOffset;
    DecimalMark mark = DecimalMark::Point;
    Numbers values; ///< For a text, its index in `labels`; NaN where there is nothing.
    Texts labels;
    Findings found;
};

using Fields = std::vector<Field>;

/// The table as it stands in the file.
struct Body {
    Fields fields;
    std::vector<int> rowNumbers;
};

/// The kind that suits a column with such cells.
Kind kindFor(const Census& census, const Field& field, bool followsDates);

/// The index of the field that a choice names; -1 for noColumn. Fails if there is none.
int fieldNamed(const Fields& fields, std::string_view key, const std::string& name, const Job& job);

/// Makes texts of a field's numbers, so that they can serve as tags or qualities.
void makeLabels(Field& field);

/// Appends " (2)" and so on to names that came before.
void makeNamesUnique(Fields& fields);

} // namespace retort::importing
