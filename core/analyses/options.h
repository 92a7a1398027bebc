#pragma once

#include "data/dataset.h"
#include "model/model.h"

#include <functional>
#include <variant>

namespace retort {

using NumberList = std::vector<double>;
using NameList = std::vector<std::string>;
using NamedTexts = std::map<std::string, std::string>;
using NamedRanges = std::map<std::string, NumberList>;
using NamedLists = std::map<std::string, NameList>;
using OptionValue =
    std::variant<bool, double, std::string, NumberList, NameList, NamedValues, NamedTexts, NamedRanges, NamedLists>;
using OptionValues = std::map<std::string, OptionValue>;

template <class Value>
Value optionOr(const OptionValues& values, const std::string& name, Value otherwise = {}) {
    const auto found = values.find(name);
    return found == values.end() ? otherwise : std::get<Value>(found->second);
}

/// Where each option was written; a key of a table option is "option.key", and "" is the entry as a whole.
using OptionPlaces = std::map<std::string, Place>;

enum class OptionType {
    Flag,
    Number,
    WholeNumber,
    Sequence,  ///< A list of numbers.
    Range,     ///< Two numbers, low and high.
    RangePair, ///< Two ranges, held as four numbers.
    Text,      ///< Free text.
    Parameter, ///< The name of one.
    ParameterPair,
    Output, ///< The name of a state, a let, or a parameter that follows a signal.
    Outputs,
    Values,   ///< New values of parameters, constants and initial states.
    Signals,  ///< An expression in t for each of some parameters.
    Choice,   ///< One of the option's own words.
    Listed,   ///< Any name; the form offers those that it knows of.
    TextList, ///< A list of free texts; numbers count as texts.
    Duration, ///< A number, which may have a unit of time, held as text.
    Data,     ///< The name of some data of the project.
    DataList,
    Column,     ///< Of the data that columnSourceOf tells, or one of the option's own words.
    Columns,    ///< Of numbers.
    Rows,       ///< A RowSet, held as text.
    Formulas,   ///< New columns, each an expression over the others.
    Units,      ///< A unit for each of some columns.
    Inputs,     ///< A column for each of some parameters and initial states.
    InputNames, ///< Of parameters and initial states.
    InputRanges,
    Candidates,       ///< Parameters, initial states, and terms of the equations.
    Meters,           ///< Their names, which the data tell.
    ParameterNumbers, ///< A number for each of some parameters.
    OutputNumbers,
    ModelFormulas, ///< New variables, each an expression over the model's names.
    Lists,         ///< A list of texts for each of some names.
    Handle,        ///< The name of a parameter whose set value counts, as it does not for one that is swept.
    Handles,
    Limits,       ///< A range for each of some outputs and parameters.
    NamedNumbers, ///< A number for each of some outputs and parameters.
    OutputFormulas,
    OutputSequences,
    Tags,         ///< A column for each of some outputs and parameters.
    Correlations, ///< Two names and a number for each pair, held as three texts.
};

/// The one declaration of an option, from which validation, the project file, the form and the reference all come.
struct OptionSpec {
    std::string name;
    OptionType type = OptionType::Number;
    std::string help;
    std::optional<OptionValue> fallback;
    std::string automatic; ///< What happens when an option without a fallback is left out; empty if it is required.
    std::string unit;
    Range limits;        ///< Of a number, or of each in a list.
    bool isRare = false; ///< Folded away in the form.
    std::string label;   ///< In the form, where the name alone would not be clear.
    NameList words;
    std::string among; ///< The option to whose names the form limits a choice of columns.
    bool hasSlider = false;
    bool addsColumns = false; ///< Of data: its columns can be chosen beside those of the first.
    bool recallsData = false; ///< Of a text: it names data that need not exist, and follows when that is renamed.
    /// Whether the option has a bearing, given the others; the form hides it otherwise. Empty if it always has.
    std::function<bool(const OptionValues&)> applies;

    bool isRequired() const { return !fallback && automatic.empty(); }
};

/// "a number", "two numbers, [low, high]" and so on.
std::string describeType(const OptionSpec& spec);

/// The names that a value holds: its text, its list, or its keys.
NameList namesIn(const OptionValue& value);

/// What is wrong with a value of the right type, as far as that can be told without the model; empty if nothing is.
std::string faultOfValue(const OptionSpec& spec, const OptionValue& value);

/// The option that names the data from which columns are chosen: the first that names any. Empty if there is none.
std::string columnSourceOf(const std::vector<OptionSpec>& specs);

/// The columns that options choose from: those of the first data, then the new ones of each that adds columns. Only
/// their names and types have a meaning. `dataOf` gives an option's data, or null; so does this without the first.
std::shared_ptr<const Dataset>
columnsOnOffer(const std::vector<OptionSpec>& specs,
               const std::function<std::shared_ptr<const Dataset>(const std::string& option)>& dataOf);

/// Whether the value is a table without entries.
bool isEmptyTable(const OptionValue& value);

/// The value as it is written in a project file.
std::string toToml(const OptionValue& value, OptionType type = OptionType::Text);
std::string tomlKey(const std::string& key);

/// The options without what `set` says of the parameters that the analysis itself varies, which has no effect.
OptionValues withoutSweptValues(const std::vector<OptionSpec>& specs, OptionValues options);

/// The options of one analysis, with their fallbacks.
class Options {
public:
    /// Throws InputError for an option that is missing or out of its limits.
    Options(const std::vector<OptionSpec>& specs, OptionValues given, OptionPlaces places);

    /// Throws InputError for a name that the model does not have.
    void checkNames(const Model& model) const;

    /// Throws InputError for a column that the data does not have, or that does not hold the numbers needed.
    void checkColumns(const Dataset& data) const;

    template <class Value>
    std::optional<Value> find(const std::string& name) const {
        const auto found = values_.find(name);
        return found == values_.end() ? std::nullopt : std::optional(std::get<Value>(found->second));
    }

    bool has(const std::string& name) const { return values_.contains(name); }

    /// For an option that is required or has a fallback.
    template <class Value>
    const Value& get(const std::string& name) const {
        return std::get<Value>(values_.at(name));
    }

    /// Options of another kind: those that these have too, and `own` on top of them. Throws InputError.
    Options sharedWith(const std::vector<OptionSpec>& specs, OptionValues own) const;

    std::optional<Range> range(const std::string& name) const;
    Place place(const std::string& name) const;
    InputError error(const std::string& name, const std::string& message) const { return {place(name), message}; }

private:
    const std::vector<OptionSpec>& specs_;
    OptionValues values_;
    OptionPlaces places_;
};

} // namespace retort
