#include "analyses/data/data_options.h"

#include "analyses/api/shared_parts.h"
#include "analyses/data/data_page.h"
#include "analyses/data/data_sources.h"
#include "support/text.h"

namespace retort {
namespace {

OptionSpec importKey(const std::string& name, OptionType type, const std::string& label, const std::string& help,
                     NameList words = {}) {
    return {.name = name,
            .label = label,
            .type = type,
            .help = help,
            .automatic = type == listOf(item::text) ? "none" : "automatic",
            .limits = {0, 1e9},
            .words = std::move(words)};
}

OptionSpec rare(OptionSpec spec) {
    spec.group = OptionGroup::Advanced;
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

OptionSpecs withFinishing(OptionSpecs specs) {
    specs.insert(specs.end(), finishingOptions().begin(), finishingOptions().end());
    return specs;
}

/// A new derived column is plotted, and one that is gone no longer.
void showNewFormulas(OptionValues& edited, const OptionContext& before) {
    if (!before.data) {
        return;
    }
    const auto formulas = optionOr<NamedTexts>(edited, "derive");
    const auto earlier = optionOr<NamedTexts>(before.values, "derive");
    NameList show = shownColumns(*before.data, optionOr<NameList>(edited, "show"));
    std::erase_if(show, [&](const std::string& name) { return earlier.contains(name) && !formulas.contains(name); });
    for (const auto& [name, formula] : formulas) {
        if (!earlier.contains(name) && sizeOf(show) < mostPanels) {
            show.push_back(name);
        }
    }
    edited = withOption(std::move(edited), "show", show);
}

/// An option that has a value stays in the form, so that it can be taken out.
OptionSpec onlyFor(const std::function<bool(const OptionContext&)>& condition, OptionSpec spec) {
    spec.applies = [condition, name = spec.name](const OptionContext& context) {
        return condition(context) || context.values.contains(name);
    };
    return spec;
}

bool hasSheets(const OptionContext& context) {
    return context.offered.contains("sheet");
}

bool hasEncoding(const OptionContext& context) {
    return context.offered.contains("encoding");
}

bool isLongLayout(const OptionContext& context) {
    return optionOr<std::string>(context.values, "layout") == "long" ||
           optionOr<std::string>(context.chosen, "layout") == "long";
}

} // namespace

std::string keyOf(DataOrigin origin) {
    constexpr std::array keys{"file", "result", "from"};
    return keys.at(static_cast<int>(origin));
}

const OptionSpecs& importOptions() {
    const NameList none{std::string(noColumn)};
    static const OptionSpecs specs{
        onlyFor(hasSheets, importKey("sheet", item::name, "Sheet", "The sheet of a workbook, by name.")),
        onlyFor(hasEncoding, importKey("encoding", item::name, "Encoding",
                                       "The encoding of a text file that is not Unicode. The default is Windows-1252.",
                                       commonEncodings())),
        onlyFor(std::not_fn(hasSheets), importKey("separator", item::choice, "Separator", "What stands between cells.",
                                                  {"comma", "semicolon", "tab", "space", "bar"})),
        importKey("decimal", item::choice, "Decimal mark", "The other mark may group thousands.", {"point", "comma"}),
        importKey("dates", item::choice, "Dates", "The order within a date.",
                  {"day_first", "month_first", "year_first"}),
        rare(importKey(
            "times", item::choice, "Times without a date",
            "Whether 12:30 is a time of day, or the hours and minutes or the minutes and seconds since a run began.",
            {"time_of_day", "hours_minutes", "minutes_seconds"})),
        rare(importKey("time_zone", item::name, "Time zone",
                       "The offset from UTC of dates that state none, as it was at the time, such as UTC+2.",
                       {"UTC", "UTC+1", "UTC+2", "UTC-5"})),
        importKey("header_row", item::wholeNumber, "Names in row", "The line or sheet row with the names; 0 for none."),
        importKey("unit_row", item::wholeNumber, "Units in row", "The row with the units; 0 for none."),
        rare(importKey("description_row", item::wholeNumber, "Descriptions in row",
                       "The row with descriptions; 0 for none.")),
        importKey("first_row", item::wholeNumber, "First row", "The first row of readings."),
        importKey("last_row", item::wholeNumber, "Last row", "The last row of readings."),
        importKey("layout", item::choice, "Layout", "Wide has one column a tag; long has one reading a row.",
                  {"wide", "long"}),
        importKey("time_column", item::column, "Time",
                  "The dates or numbers that tell when each row was taken, or none.", none),
        rare(importKey("clock_column", item::column, "Time of day", "Where it stands apart from the date, or none.",
                       none)),
        onlyFor(isLongLayout, importKey("tag_column", item::column, "Tag", "In the long layout, what was measured.")),
        onlyFor(isLongLayout, importKey("value_column", item::column, "Value", "In the long layout, the reading.")),
        importKey("quality_column", item::column, "Quality", "What tells good readings from bad; none takes all.",
                  none),
        importKey("missing", listOf(item::text), "Also missing",
                  "Further texts or numbers that mean no reading, such as -200."),
        rare(importKey("not_missing", listOf(item::text), "Not missing",
                       "Numbers that are true readings here, although they often mean no reading, such as -999.")),
        rare(importKey("good_quality", listOf(item::text), "Good qualities",
                       "If given, only these qualities are good.")),
        rare(importKey("text_columns", listOf(item::text), "Text columns", "Columns to keep as text.")),
        rare(importKey("number_columns", listOf(item::text), "Number columns",
                       "Columns to read as numbers, whatever else they hold.")),
    };
    return specs;
}

const OptionSpecs& resultOptions() {
    static const OptionSpecs specs{
        {.name = "table", .type = item::name, .help = "The table's name.", .automatic = "the first"},
        {.name = "time_column",
         .label = "time",
         .type = item::column,
         .help = "The column that tells when each row was taken, or none.",
         .automatic = "dates, t or time",
         .words = {std::string(noColumn)}}};
    return specs;
}

const OptionSpecs& combiningOptions() {
    static const OptionSpecs specs{
        {.name = "resample",
         .label = "resample every",
         .type = item::duration,
         .help = "One row at each whole multiple of this time. With dates it needs a unit: s, min, h or d.",
         .automatic = "rows stay"},
        {.name = "method",
         .label = "by",
         .type = item::choice,
         .help = "The mean or median of the readings from a row's time until the next's, or the value at its time.",
         .fallback = std::string("mean"),
         .words = {"mean", "median", "previous", "nearest", "linear"}},
        {.name = "join",
         .type = listOf(item::data),
         .help = "Other data, whose columns are added at the times of these rows.",
         .automatic = "none"},
        {.name = "match",
         .type = item::choice,
         .help = "Which reading of joined data belongs to a time.",
         .fallback = std::string("previous"),
         .words = {"previous", "nearest", "linear", "exact"}},
        {.name = "within",
         .type = item::duration,
         .help = "No reading is taken from further away than this.",
         .automatic = "twice its spacing"}};
    return specs;
}

const OptionSpecs& finishingOptions() {
    static const OptionSpecs specs{
        {.name = "show",
         .type = listOf(item::numericColumn),
         .help = "The columns that are drawn, at most " + std::to_string(mostPanels) + ".",
         .automatic = "the first three",
         .mostItems = mostPanels,
         .role = OptionRole::ViewOnly,
         .usual =
             [](const OptionContext& context) { return context.data ? shownColumns(*context.data, {}) : NameList(); }},
        {.name = "exclude_rows",
         .label = "exclude rows",
         .type = item::rows,
         .help = "Rows that stay in the table but count in no analysis.",
         .automatic = "none"},
        {.name = "exclude_times",
         .label = "exclude times",
         .type = listOf(item::text),
         .help = "The same for stretches of time, ends included, such as `2025-03-29 20:00 to 2025-03-30` or `0 to 5`.",
         .automatic = "none"},
        {.name = "exclude_where",
         .label = "exclude where",
         .type = item::text,
         .help = "The same for the rows in which a formula holds, such as feed < 10.",
         .automatic = "nowhere"},
        {.name = "derive",
         .label = "formulas",
         .type = tableOf(NameSource::NewColumns, item::formula),
         .help = "New columns, as formulas over the others.",
         .automatic = "none",
         .onEdit = showNewFormulas},
        {.name = "units",
         .type = tableOf(NameSource::NumericColumns, item::text),
         .help = "The unit of a column, where the file gives none or a wrong one. Its numbers stay as they are.",
         .automatic = "as read"}};
    return specs;
}

const OptionSpec& finishingOption(const std::string& name) {
    return finishingOptions().at(indexOfName(finishingOptions(), name));
}

const OptionSpecs& dataOptions(DataOrigin origin) {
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
    if (type == item::wholeNumber) {
        return parseNumber(text);
    }
    return type == listOf(item::text) ? OptionValue(NameList{text}) : OptionValue(text);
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

OptionContext importContext(const ImportPreview& preview, OptionValues options, bool isPasted) {
    OptionContext context{.values = std::move(options)};
    if (!preview.glimpse.sheets.empty()) {
        context.offered["sheet"] = preview.glimpse.sheets;
    } else if (!isPasted) {
        context.offered["encoding"] = commonEncodings();
    }
    if (preview.reading) {
        context.chosen = optionsOf(preview.reading->how.used);
        for (const OptionSpec& spec : importOptions()) {
            if (spec.type == item::column) {
                context.offered[spec.name] = preview.reading->how.fileColumns;
            }
        }
    }
    return context;
}

} // namespace retort
