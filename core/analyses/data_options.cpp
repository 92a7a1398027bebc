#include "analyses/data_options.h"

#include "analyses/shared_parts.h"
#include "support/text.h"

namespace retort {
namespace {

OptionSpec importKey(const std::string& name, OptionType type, const std::string& label, const std::string& help,
                     NameList words = {}) {
    return {.name = name,
            .type = type,
            .help = help,
            .automatic = type == OptionType::TextList ? "none" : "automatic",
            .limits = {0, 1e9},
            .label = label,
            .words = std::move(words)};
}

OptionSpec rare(OptionSpec spec) {
    spec.isRare = true;
    return spec;
}

/// Calls `visit` with each key and the member of the choices that it stands for.
template <class Choices, class Visit>
void forEachChoice(Choices& choices, const Visit& visit) {
    visit("sheet", choices.sheet);
    visit("encoding", choices.encoding);
    visit("separator", choices.separator);
    visit("decimal", choices.decimal);
    visit("dates", choices.dates);
    visit("times", choices.times);
    visit("time_zone", choices.timeZone);
    visit("header_row", choices.headerRow);
    visit("unit_row", choices.unitRow);
    visit("description_row", choices.descriptionRow);
    visit("first_row", choices.firstRow);
    visit("last_row", choices.lastRow);
    visit("layout", choices.layout);
    visit("time_column", choices.timeColumn);
    visit("clock_column", choices.clockColumn);
    visit("tag_column", choices.tagColumn);
    visit("value_column", choices.valueColumn);
    visit("quality_column", choices.qualityColumn);
    visit("missing", choices.missing);
    visit("not_missing", choices.notMissing);
    visit("good_quality", choices.goodQuality);
    visit("text_columns", choices.textColumns);
    visit("number_columns", choices.numberColumns);
}

/// In the order of the enumeration that the key stands for.
const NameList& wordsOf(const std::string& key) {
    return importOptions()[indexOfName(importOptions(), key)].words;
}

std::vector<OptionSpec> withFinishing(std::vector<OptionSpec> specs) {
    specs.insert(specs.end(), finishingOptions().begin(), finishingOptions().end());
    return specs;
}

} // namespace

std::string keyOf(DataOrigin origin) {
    constexpr std::array keys{"file", "result", "from"};
    return keys.at(static_cast<int>(origin));
}

const std::vector<OptionSpec>& importOptions() {
    using enum OptionType;
    const NameList none{std::string(noColumn)};
    static const std::vector<OptionSpec> specs{
        importKey("sheet", Listed, "Sheet", "The sheet of a workbook, by name."),
        importKey("encoding", Listed, "Encoding",
                  "The encoding of a text file that is not Unicode. The default is Windows-1252.", commonEncodings()),
        importKey("separator", Choice, "Separator", "What stands between cells.",
                  {"comma", "semicolon", "tab", "space", "bar"}),
        importKey("decimal", Choice, "Decimal mark", "The other mark may group thousands.", {"point", "comma"}),
        importKey("dates", Choice, "Dates", "The order within a date.", {"day_first", "month_first", "year_first"}),
        rare(importKey(
            "times", Choice, "Times without a date",
            "Whether 12:30 is a time of day, or the hours and minutes or the minutes and seconds since a run began.",
            {"time_of_day", "hours_minutes", "minutes_seconds"})),
        rare(importKey("time_zone", Listed, "Time zone",
                       "The offset from UTC of dates that state none, as it was at the time, such as UTC+2.",
                       {"UTC", "UTC+1", "UTC+2", "UTC-5"})),
        importKey("header_row", WholeNumber, "Names in row", "The line or sheet row with the names; 0 for none."),
        importKey("unit_row", WholeNumber, "Units in row", "The row with the units; 0 for none."),
        rare(
            importKey("description_row", WholeNumber, "Descriptions in row", "The row with descriptions; 0 for none.")),
        importKey("first_row", WholeNumber, "First row", "The first row of readings."),
        importKey("last_row", WholeNumber, "Last row", "The last row of readings."),
        importKey("layout", Choice, "Layout", "Wide has one column a tag; long has one reading a row.",
                  {"wide", "long"}),
        importKey("time_column", Column, "Time", "The dates or numbers that tell when each row was taken, or none.",
                  none),
        rare(importKey("clock_column", Column, "Time of day", "Where it stands apart from the date, or none.", none)),
        importKey("tag_column", Column, "Tag", "In the long layout, what was measured."),
        importKey("value_column", Column, "Value", "In the long layout, the reading."),
        importKey("quality_column", Column, "Quality", "What tells good readings from bad; none takes all.", none),
        importKey("missing", TextList, "Also missing", "Further texts or numbers that mean no reading, such as -200."),
        rare(importKey("not_missing", TextList, "Not missing",
                       "Numbers that are true readings here, although they often mean no reading, such as -999.")),
        rare(importKey("good_quality", TextList, "Good qualities", "If given, only these qualities are good.")),
        rare(importKey("text_columns", TextList, "Text columns", "Columns to keep as text.")),
        rare(importKey("number_columns", TextList, "Number columns",
                       "Columns to read as numbers, whatever else they hold.")),
    };
    return specs;
}

const std::vector<OptionSpec>& resultOptions() {
    static const std::vector<OptionSpec> specs{
        {.name = "table", .type = OptionType::Listed, .help = "The table's name.", .automatic = "the first"},
        {.name = "time_column",
         .type = OptionType::Column,
         .help = "The column that tells when each row was taken, or none.",
         .automatic = "dates, t or time",
         .label = "time",
         .words = {std::string(noColumn)}}};
    return specs;
}

const std::vector<OptionSpec>& combiningOptions() {
    static const std::vector<OptionSpec> specs{
        {.name = "resample",
         .type = OptionType::Duration,
         .help = "One row at each whole multiple of this time. With dates it needs a unit: s, min, h or d.",
         .automatic = "rows stay",
         .label = "resample every"},
        {.name = "method",
         .type = OptionType::Choice,
         .help = "The mean or median of the readings from a row's time until the next's, or the value at its time.",
         .fallback = std::string("mean"),
         .label = "by",
         .words = {"mean", "median", "previous", "nearest", "linear"}},
        {.name = "join",
         .type = OptionType::DataList,
         .help = "Other data, whose columns are added at the times of these rows.",
         .automatic = "none"},
        {.name = "match",
         .type = OptionType::Choice,
         .help = "Which reading of joined data belongs to a time.",
         .fallback = std::string("previous"),
         .words = {"previous", "nearest", "linear", "exact"}},
        {.name = "within",
         .type = OptionType::Duration,
         .help = "No reading is taken from further away than this.",
         .automatic = "twice its spacing"}};
    return specs;
}

const std::vector<OptionSpec>& finishingOptions() {
    static const std::vector<OptionSpec> specs{
        {.name = "show",
         .type = OptionType::Columns,
         .help = "The columns that are drawn, at most " + std::to_string(mostPanels) + ".",
         .automatic = "the first three"},
        {.name = "exclude_rows",
         .type = OptionType::Rows,
         .help = "Rows that stay in the table but count in no analysis.",
         .automatic = "none",
         .label = "exclude rows"},
        {.name = "exclude_times",
         .type = OptionType::TextList,
         .help = "The same for stretches of time, ends included, such as `2025-03-29 20:00 to 2025-03-30` or `0 to 5`.",
         .automatic = "none",
         .label = "exclude times"},
        {.name = "exclude_where",
         .type = OptionType::Text,
         .help = "The same for the rows in which a formula holds, such as feed < 10.",
         .automatic = "nowhere",
         .label = "exclude where"},
        {.name = "derive",
         .type = OptionType::Formulas,
         .help = "New columns, as formulas over the others.",
         .automatic = "none",
         .label = "formulas"},
        {.name = "units",
         .type = OptionType::Units,
         .help = "The unit of a column, where the file gives none or a wrong one. Its numbers stay as they are.",
         .automatic = "as read"}};
    return specs;
}

const OptionSpec& finishingOption(const std::string& name) {
    return finishingOptions().at(indexOfName(finishingOptions(), name));
}

const std::vector<OptionSpec>& dataOptions(DataOrigin origin) {
    static const std::array all{withFinishing(importOptions()), withFinishing(resultOptions()),
                                withFinishing(combiningOptions())};
    return all.at(static_cast<int>(origin));
}

ImportChoices importChoicesOf(const OptionValues& options) {
    ImportChoices choices;
    forEachChoice(choices, [&options]<class Member>(const std::string& key, Member& member) {
        if (!options.contains(key)) {
            return;
        }
        if constexpr (std::is_same_v<Member, NameList>) {
            member = optionOr<NameList>(options, key);
        } else if constexpr (std::is_same_v<Member, std::optional<int>>) {
            member = static_cast<int>(optionOr<double>(options, key));
        } else if constexpr (std::is_enum_v<typename Member::value_type>) {
            member = static_cast<typename Member::value_type>(
                std::ranges::find(wordsOf(key), optionOr<std::string>(options, key)) - wordsOf(key).begin());
        } else {
            member = optionOr<std::string>(options, key);
        }
    });
    return choices;
}

std::optional<OptionValue> importValueOf(const std::string& key, const std::string& text) {
    const OptionType type = importOptions().at(indexOfName(importOptions(), key)).type;
    if (type == OptionType::WholeNumber) {
        return parseNumber(text);
    }
    return type == OptionType::TextList ? OptionValue(NameList{text}) : OptionValue(text);
}

OptionValues optionsOf(const ImportChoices& choices) {
    OptionValues options;
    forEachChoice(choices, [&options]<class Member>(const std::string& key, const Member& member) {
        if (member == Member()) {
            return;
        }
        if constexpr (std::is_same_v<Member, NameList>) {
            options[key] = member;
        } else if constexpr (std::is_same_v<Member, std::optional<int>>) {
            options[key] = static_cast<double>(*member);
        } else if constexpr (std::is_enum_v<typename Member::value_type>) {
            options[key] = wordsOf(key).at(static_cast<int>(*member));
        } else {
            options[key] = *member;
        }
    });
    return options;
}

} // namespace retort
