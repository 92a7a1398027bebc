#include "analyses/options.h"

#include "data/row_set.h"
#include "support/text.h"

#include <set>

namespace retort {
namespace {

template <class Value>
constexpr bool isTable = requires { typename Value::mapped_type; };

std::string faultOfNumber(const OptionSpec& spec, double number) {
    if (!std::isfinite(number)) {
        return "must be finite";
    }
    if (spec.type == OptionType::WholeNumber && number != std::floor(number)) {
        return "must be a whole number";
    }
    if (spec.limits.contains(number)) {
        return {};
    }
    if (number < spec.limits.low) {
        return number <= 0 && spec.limits.low > 0 ? "must be positive"
                                                  : "must be at least " + briefNumber(spec.limits.low);
    }
    return "must be at most " + briefNumber(spec.limits.high);
}

bool hasRightShape(OptionType type, const OptionValue& value) {
    if (type == OptionType::Range || type == OptionType::RangePair) {
        const auto& ends = std::get<NumberList>(value);
        return sizeOf(ends) == (type == OptionType::Range ? 2 : 4) && ends[0] < ends[1] &&
               ends[ends.size() - 2] < ends.back();
    }
    if (const auto* ranges = std::get_if<NamedRanges>(&value);
        ranges != nullptr && type != OptionType::OutputSequences) {
        return std::ranges::all_of(
            *ranges, [](const auto& entry) { return entry.second.size() == 2 && entry.second[0] < entry.second[1]; });
    }
    const auto* names = std::get_if<NameList>(&value);
    if (type == OptionType::Correlations) {
        bool isWhole = names->size() % 3 == 0;
        for (int i = 2; i < sizeOf(*names); i += 3) {
            isWhole = isWhole && parseNumber((*names)[i]).has_value();
        }
        return isWhole;
    }

    return type != OptionType::ParameterPair || (names->size() == 2 && names->front() != names->back());
}

std::string reversedRangeText(const OptionValue& value) {
    const auto* ranges = std::get_if<NamedRanges>(&value);
    for (const auto& [name, ends] : ranges == nullptr ? NamedRanges() : *ranges) {
        if (ends.size() == 2 && ends[0] >= ends[1]) {
            return "; that of " + inQuotes(name) + " must go from low to high";
        }
    }
    return {};
}

std::string faultOfText(const OptionSpec& spec, const std::string& text) {
    if (spec.type == OptionType::Choice && std::ranges::count(spec.words, text) == 0) {
        return "cannot be " + inQuotes(text) + suggestionOrChoices(text, spec.words);
    }
    if (spec.type == OptionType::Rows && sizeOf(text) > mostRowListBytes) {
        return "exceeds the limit of " + counted(mostRowListBytes, "byte") +
               "; so many scattered rows are better excluded from the data by a condition, in 'exclude_where'";
    }
    return spec.type == OptionType::Rows && !RowSet::parse(text) ? "must be " + describeType(spec) : "";
}

std::string faultOfColumn(const Dataset& data, const std::string& name, bool needsNumbers) {
    const SharedColumn column = data.find(name);
    if (!column) {
        return " is not a column of " + inQuotes(data.name) + suggestionOrChoices(name, data.columnNames());
    }
    if (needsNumbers && !column->isQuantity()) {
        return std::string(" holds ") + (column->isDate ? "dates" : "text") + ", not numbers";
    }
    return {};
}

} // namespace

NameList namesIn(const OptionValue& value) {
    NameList names;
    std::visit(
        [&names]<class Held>(const Held& held) {
            if constexpr (isTable<Held>) {
                std::ranges::transform(held, std::back_inserter(names), [](const auto& item) { return item.first; });
            } else if constexpr (std::is_same_v<Held, NameList> || std::is_same_v<Held, std::string>) {
                names = {held};
            }
        },
        value);
    return names;
}

std::string columnSourceOf(const std::vector<OptionSpec>& specs) {
    const auto first = std::ranges::find(specs, OptionType::Data, &OptionSpec::type);
    return first == specs.end() ? "" : first->name;
}

std::shared_ptr<const Dataset>
columnsOnOffer(const std::vector<OptionSpec>& specs,
               const std::function<std::shared_ptr<const Dataset>(const std::string& option)>& dataOf) {
    std::shared_ptr<const Dataset> offered = dataOf(columnSourceOf(specs));
    for (const OptionSpec& spec : specs) {
        if (const std::shared_ptr<const Dataset> more = spec.addsColumns && offered ? dataOf(spec.name) : nullptr) {
            Dataset both = *offered;
            std::ranges::copy_if(more->columns, std::back_inserter(both.columns), [&](const SharedColumn& column) {
                return column != more->time() && !offered->find(column->name);
            });
            offered = std::make_shared<const Dataset>(std::move(both));
        }
    }
    return offered;
}

bool isEmptyTable(const OptionValue& value) {
    return std::visit([]<class Held>(const Held& held) { return isTable<Held> && held == Held(); }, value);
}

std::string describeType(const OptionSpec& spec) {
    switch (spec.type) {
    case OptionType::Flag: return "true or false";
    case OptionType::Number: return "a number";
    case OptionType::WholeNumber: return "a whole number";
    case OptionType::Sequence: return "a list of numbers";
    case OptionType::Range: return "two numbers, [low, high]";
    case OptionType::RangePair: return "two ranges, [[low, high], [low, high]]";
    case OptionType::ParameterPair: return "the names of two different parameters";
    case OptionType::Listed:
    case OptionType::Text: return "text in quotes";
    case OptionType::Handle:
    case OptionType::Parameter: return "the name of a parameter";
    case OptionType::Handles: return "a list of names of parameters";
    case OptionType::OutputSequences: return "a table of lists of numbers, such as { x = [1, 3, 2] }";
    case OptionType::Output: return "the name of a state, var or let";
    case OptionType::Outputs: return "a list of names of states, vars and lets";
    case OptionType::Values: return "a table of numbers, such as { k = 2 }";
    case OptionType::Signals: return "a table of expressions, such as { k = \"1 + t\" }";
    case OptionType::InputNames: return "a list of names of parameters and states";
    case OptionType::Limits:
    case OptionType::InputRanges: return "a table of ranges, such as { k = [1, 2] }";
    case OptionType::Candidates: return "a list of names of parameters, states and terms";
    case OptionType::NamedNumbers:
    case OptionType::ParameterNumbers:
    case OptionType::OutputNumbers: return "a table of numbers, such as { x = 0.01 }";
    case OptionType::OutputFormulas:
    case OptionType::ModelFormulas: return "a table of formulas, such as { x1 = \"k*x\" }";
    case OptionType::Lists: return "a table of lists, such as { b = [\"a\"] }";
    case OptionType::Choice: return "one of " + listed(spec.words);
    case OptionType::TextList: return "a list of texts";
    case OptionType::Duration: return "a length of time, such as \"10 min\" or 0.5";
    case OptionType::Data: return "the name of data";
    case OptionType::DataList: return "a list of names of data";
    case OptionType::Column: return "the name of a column";
    case OptionType::Columns: return "a list of names of columns";
    case OptionType::Rows: return "rows from 1, such as \"5, 17-20\"";
    case OptionType::Formulas: return "a table of texts, such as { ratio = \"a/b\" }";
    case OptionType::Units: return "a table of units, such as { T = \"K\" }";
    case OptionType::Meters: return "a list of names of meters";
    case OptionType::Correlations: return R"(a list of two names and a coefficient each, such as [["a", "b", 0.2]])";
    case OptionType::Tags:
    case OptionType::Inputs: return "a table of columns, such as { k = \"feed\" }";
    }
    return {};
}

std::string faultOfValue(const OptionSpec& spec, const OptionValue& value) {
    NumberList numbers;
    if (const auto* number = std::get_if<double>(&value)) {
        numbers = {*number};
    } else if (const auto* list = std::get_if<NumberList>(&value)) {
        numbers = *list;
    } else if (const auto* values = std::get_if<NamedValues>(&value)) {
        std::ranges::transform(*values, std::back_inserter(numbers), [](const auto& item) { return item.second; });
    }
    for (const double number : numbers) {
        if (const std::string fault = faultOfNumber(spec, number); !fault.empty()) {
            return inQuotes(spec.name) + " " + fault;
        }
    }
    if (const auto* text = std::get_if<std::string>(&value); text != nullptr && !faultOfText(spec, *text).empty()) {
        return inQuotes(spec.name) + " " + faultOfText(spec, *text);
    }
    if (!hasRightShape(spec.type, value)) {
        return inQuotes(spec.name) + " must be " + describeType(spec) + reversedRangeText(value);
    }
    return {};
}

OptionValues withoutSweptValues(const std::vector<OptionSpec>& specs, OptionValues options) {
    auto values = optionOr<NamedValues>(options, "set");
    for (const OptionSpec& spec : specs) {
        if ((spec.type == OptionType::Parameter || spec.type == OptionType::ParameterPair) &&
            options.contains(spec.name)) {
            for (const std::string& name : namesIn(options.at(spec.name))) {
                values.erase(name);
            }
        }
    }
    if (indexOfName(specs, "set") >= 0) {
        options["set"] = values;
    }
    return options;
}

Options::Options(const std::vector<OptionSpec>& specs, OptionValues given, OptionPlaces places)
    : specs_(specs), values_(std::move(given)), places_(std::move(places)) {
    for (const OptionSpec& spec : specs) {
        if (const auto found = values_.find(spec.name); found != values_.end()) {
            if (const std::string fault = faultOfValue(spec, found->second); !fault.empty()) {
                throw error(spec.name, fault);
            }
        } else if (spec.fallback) {
            values_[spec.name] = *spec.fallback;
        } else if (spec.isRequired()) {
            throw error("",
                        "the analysis needs " + inQuotes(spec.name) + ", " + describeType(spec) +
                            (spec.help.empty() ? "" : ". " + spec.help.substr(0, spec.help.find_last_not_of('.') + 1)));
        }
    }
}

void Options::checkNames(const Model& model) const {
    const auto require = [this](const OptionSpec& spec, const NameList& known, const std::string& what) {
        const std::set<std::string_view> all(known.begin(), known.end());
        for (const std::string& name : values_.contains(spec.name) ? namesIn(values_.at(spec.name)) : NameList()) {
            if (!all.contains(name)) {
                throw error(spec.name + "." + name, inQuotes(name) + " in " + inQuotes(spec.name) + " is not " + what +
                                                        " of the model" + suggestionOrChoices(name, known));
            }
        }
    };
    NameList quantities = namesOf(model.outputs());
    std::ranges::copy(namesOf(model.parameters()), std::back_inserter(quantities));
    for (const OptionSpec& spec : specs_) {
        switch (spec.type) {
        case OptionType::Parameter:
        case OptionType::ParameterPair:
        case OptionType::ParameterNumbers:
        case OptionType::Handle:
        case OptionType::Handles: require(spec, namesOf(model.parameters()), "a parameter"); break;
        case OptionType::Output:
        case OptionType::Outputs:
        case OptionType::OutputNumbers:
        case OptionType::OutputFormulas:
        case OptionType::OutputSequences: require(spec, namesOf(model.outputs()), "a state or let"); break;
        case OptionType::Values: require(spec, model.settableNames(), "a parameter, constant or state"); break;
        case OptionType::Inputs:
        case OptionType::InputNames:
        case OptionType::InputRanges: require(spec, model.inputNames(), "a parameter or state"); break;
        case OptionType::Limits:
        case OptionType::Tags:
        case OptionType::NamedNumbers: require(spec, quantities, "a parameter, state or let"); break;
        default: break;
        }
    }
}

void Options::checkColumns(const Dataset& data) const {
    for (const OptionSpec& spec : specs_) {
        NameList columns;
        if (spec.type == OptionType::Inputs || spec.type == OptionType::Tags) {
            for (const auto& [name, column] : optionOr<NamedTexts>(values_, spec.name)) {
                columns.push_back(column);
            }
        } else if ((spec.type == OptionType::Column || spec.type == OptionType::Columns) &&
                   values_.contains(spec.name)) {
            columns = namesIn(values_.at(spec.name));
        }
        for (const std::string& name : columns) {
            const std::string fault = spec.type == OptionType::Columns && std::ranges::count(columns, name) > 1
                                          ? " is named twice"
                                          : faultOfColumn(data, name, spec.type != OptionType::Column);
            if (!fault.empty() && std::ranges::count(spec.words, name) == 0) {
                throw error(spec.name, inQuotes(name) + " in " + inQuotes(spec.name) + fault);
            }
        }
    }
}

Options Options::sharedWith(const std::vector<OptionSpec>& specs, OptionValues own) const {
    for (const auto& [name, value] : values_) {
        if (indexOfName(specs, name) >= 0) {
            own.emplace(name, value);
        }
    }
    return {specs, std::move(own), places_};
}

std::optional<Range> Options::range(const std::string& name) const {
    const std::optional<NumberList> ends = find<NumberList>(name);
    return ends ? std::optional(Range{ends->front(), ends->back()}) : std::nullopt;
}

Place Options::place(const std::string& name) const {
    for (const std::string& key : {name, name.substr(0, name.find('.')), std::string()}) {
        if (const auto found = places_.find(key); found != places_.end()) {
            return found->second;
        }
    }
    return {};
}

} // namespace retort
