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

/// A value whose items `ItemIn` reads.
template <class Item, std::optional<Item> (*ItemIn)(const toml::node&)>
std::optional<OptionValue> shapedIn(const toml::node& node, OptionShape shape) {
    switch (shape) {
    case OptionShape::Pair:
    case OptionShape::List: return listIn(node, ItemIn);
    case OptionShape::Table: return tableIn(node, ItemIn);
    case OptionShape::TableOfLists: return tableIn(node, itemsIn<Item, ItemIn>);
    case OptionShape::Single: break;
    }
    return ItemIn(node);
}

std::optional<OptionValue> valueIn(const toml::node& node, OptionType type) {
    switch (type.item) {
    case OptionItem::Flag: return node.value_exact<bool>();
    case OptionItem::Number:
    case OptionItem::WholeNumber: return shapedIn<double, numberIn>(node, type.shape);
    case OptionItem::Range:
        return type.shape == OptionShape::Pair
                   ? rangesIn(node)
                   : shapedIn<double, numberIn>(node, type.isTable() ? OptionShape::TableOfLists : OptionShape::List);
    case OptionItem::Rows: return rowsIn(node);
    case OptionItem::Correlation: return triplesIn(node);
    case OptionItem::Formula:
    case OptionItem::Duration: return shapedIn<std::string, expressionIn>(node, type.shape);
    case OptionItem::Text:
    case OptionItem::Name: break;
    }
    // A list of texts may hold numbers, such as sentinels or poles.
    return type == listOf(item::text) ? listIn(node, expressionIn) : shapedIn<std::string, textIn>(node, type.shape);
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
    if (const std::optional<Message> fault = faultOfValue(spec, value)) {
        throw InputError(place, *fault);
    }
    return std::move(*value);
}

} // namespace retort
