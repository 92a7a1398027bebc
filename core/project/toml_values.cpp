#include "project/toml_values.h"

#include "support/text.h"

namespace retort {
namespace {

std::optional<std::string> expressionIn(const toml::node& node) {
    const std::optional<double> number = numberIn(node);
    return number ? exactNumber(*number) : textIn(node);
}

template <class Item>
std::optional<OptionValue> listIn(const toml::node& node, std::optional<Item> (*itemIn)(const toml::node&)) {
    if (!node.is_array()) {
        return std::nullopt;
    }
    std::vector<Item> items;
    for (const toml::node& element : *node.as_array()) {
        const std::optional<Item> item = itemIn(element);
        if (!item) {
            return std::nullopt;
        }
        items.push_back(*item);
    }
    return items;
}

template <class Item>
std::optional<OptionValue> tableIn(const toml::node& node, std::optional<Item> (*itemIn)(const toml::node&)) {
    if (!node.is_table()) {
        return std::nullopt;
    }
    std::map<std::string, Item> items;
    for (const auto& [key, element] : *node.as_table()) {
        const std::optional<Item> item = itemIn(element);
        if (!item) {
            return std::nullopt;
        }
        items.emplace(key.str(), *item);
    }
    return items;
}

std::optional<OptionValue> rangesIn(const toml::node& node) {
    if (!node.is_array()) {
        return std::nullopt;
    }
    NumberList ends;
    for (const toml::node& element : *node.as_array()) {
        const std::optional<OptionValue> range = listIn(element, numberIn);
        if (!range || std::get<NumberList>(*range).size() != 2) {
            return std::nullopt;
        }
        std::ranges::copy(std::get<NumberList>(*range), std::back_inserter(ends));
    }
    return ends;
}

template <class Item, std::optional<Item> (*ItemIn)(const toml::node&)>
std::optional<std::vector<Item>> itemsIn(const toml::node& node) {
    const std::optional<OptionValue> list = listIn(node, ItemIn);
    return list ? std::optional(std::get<std::vector<Item>>(*list)) : std::nullopt;
}

/// Rows may also be written as one number, or as a list of numbers and runs.
std::optional<OptionValue> rowsIn(const toml::node& node) {
    const std::optional<OptionValue> list = listIn(node, expressionIn);
    return list ? std::optional<OptionValue>(joined(std::get<NameList>(*list), ", ")) : expressionIn(node);
}

std::optional<OptionValue> triplesIn(const toml::node& node) {
    if (!node.is_array()) {
        return std::nullopt;
    }
    NameList texts;
    for (const toml::node& element : *node.as_array()) {
        const std::optional<NameList> triple = itemsIn<std::string, expressionIn>(element);
        if (!triple || triple->size() != 3) {
            return std::nullopt;
        }
        std::ranges::copy(*triple, std::back_inserter(texts));
    }
    return texts;
}

std::optional<OptionValue> valueIn(const toml::node& node, OptionType type) {
    switch (type) {
    case OptionType::Flag:
        return node.is_boolean() ? std::optional<OptionValue>(node.as_boolean()->get()) : std::nullopt;
    case OptionType::Number:
    case OptionType::WholeNumber: return numberIn(node);
    case OptionType::Sequence:
    case OptionType::Range: return listIn(node, numberIn);
    case OptionType::Text:
    case OptionType::Handle:
    case OptionType::Parameter:
    case OptionType::Choice:
    case OptionType::Listed:
    case OptionType::Data:
    case OptionType::Column:
    case OptionType::Output: return textIn(node);
    case OptionType::Duration: return expressionIn(node);
    case OptionType::Rows: return rowsIn(node);
    case OptionType::TextList: return listIn(node, expressionIn);
    case OptionType::Tags:
    case OptionType::Units:
    case OptionType::Inputs: return tableIn(node, textIn);
    case OptionType::Correlations: return triplesIn(node);
    case OptionType::RangePair: return rangesIn(node);
    case OptionType::ParameterPair:
    case OptionType::Handles:
    case OptionType::InputNames:
    case OptionType::Candidates:
    case OptionType::Meters:
    case OptionType::DataList:
    case OptionType::Columns:
    case OptionType::Outputs: return listIn(node, textIn);
    case OptionType::Limits:
    case OptionType::OutputSequences:
    case OptionType::InputRanges: return tableIn(node, itemsIn<double, numberIn>);
    case OptionType::Lists: return tableIn(node, itemsIn<std::string, textIn>);
    case OptionType::NamedNumbers:
    case OptionType::ParameterNumbers:
    case OptionType::OutputNumbers:
    case OptionType::Values: return tableIn(node, numberIn);
    case OptionType::OutputFormulas:
    case OptionType::ModelFormulas:
    case OptionType::Formulas:
    case OptionType::Signals: return tableIn(node, expressionIn);
    }
    return std::nullopt;
}

} // namespace

std::optional<double> numberIn(const toml::node& node) {
    if (const auto* whole = node.as_integer()) {
        return static_cast<double>(whole->get());
    }
    return node.value_exact<double>();
}

std::optional<std::string> textIn(const toml::node& node) {
    return node.value_exact<std::string>();
}

OptionValue checkedValue(const toml::node& node, const OptionSpec& spec, const Place& place) {
    std::optional<OptionValue> value = valueIn(node, spec.type);
    if (!value) {
        throw InputError(place, inQuotes(spec.name) + " must be " + describeType(spec));
    }
    if (const std::string fault = faultOfValue(spec, *value); !fault.empty()) {
        throw InputError(place, fault);
    }
    return std::move(*value);
}

} // namespace retort
