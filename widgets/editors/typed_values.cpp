#include "editors/typed_values.h"

#include "common/qt_text.h"
#include "editors/number_edit.h"
#include "support/text.h"

#include <QLocale>
#include <QRegularExpression>

namespace retort {
namespace {

/// Numbers stand apart by spaces, semicolons or commas; only a comma between digits can be a decimal mark.
std::optional<NumberList> typedNumbers(const QString& text) {
    static const QRegularExpression separator(R"([\s;\[\]]+|,(?!\d))");
    const QString spaced = QLocale().decimalPoint() == "," ? text : QString(text).replace(',', ' ');
    NumberList numbers;
    for (const QString& part : spaced.split(separator, Qt::SkipEmptyParts)) {
        const std::optional<double> number = part == "inf" || part == "-inf" ? part.toDouble() : typedNumber(part);
        if (!number) {
            return std::nullopt;
        }
        numbers.push_back(*number);
    }
    return numbers;
}

/// "a, b, 0.2; u[1,2], c, 0.4".
std::optional<OptionValue> typedCorrelations(const QString& text) {
    static const QRegularExpression triple(R"(^\s*((?:[^,\[]|\[[^\]]*\])+),((?:[^,\[]|\[[^\]]*\])+),(.+)$)");
    NameList texts;
    for (const QString& part : text.trimmed().split(';', Qt::SkipEmptyParts)) {
        const QRegularExpressionMatch match = triple.match(part);
        const std::optional<double> coefficient = typedNumber(match.captured(3).trimmed());
        if (!coefficient) {
            return std::nullopt;
        }
        texts.insert(texts.end(), {match.captured(1).trimmed().toStdString(), match.captured(2).trimmed().toStdString(),
                                   exactNumber(*coefficient)});
    }
    return texts;
}

template <class Table>
std::optional<OptionValue> tableOfEntries(const NamedTexts& entries, OptionType entryType) {
    Table table;
    for (const auto& [key, text] : entries) {
        const std::optional<OptionValue> value = typedValue(qs(text), entryType);
        if (!value) {
            return std::nullopt;
        }
        table[key] = std::get<typename Table::mapped_type>(*value);
    }
    return table;
}

} // namespace

std::optional<OptionValue> typedValue(const QString& text, OptionType type) {
    if (type == item::number || type == item::wholeNumber) {
        return typedNumber(text);
    }
    if (type == listOf(item::correlation)) {
        return typedCorrelations(text);
    }
    const bool isNumeric = type.item == OptionItem::Number || type.item == OptionItem::Range;
    if (type.shape == OptionShape::List && !isNumeric) {
        NameList items;
        for (const QString& part : text.split(';')) {
            items.push_back(part.trimmed().toStdString());
        }
        std::erase(items, "");
        return items;
    }
    return isNumeric ? std::optional<OptionValue>(typedNumbers(text)) : text.trimmed().toStdString();
}

QString textOf(const OptionValue& value, OptionType type) {
    if (type == listOf(item::text)) {
        return qs(joined(std::get<NameList>(value), "; "));
    }
    if (type == listOf(item::correlation)) {
        QString pairs;
        int count = 0;
        for (const std::string& part : std::get<NameList>(value)) {
            pairs += (count++ % 3 == 0 ? "; " : ", ") + qs(part);
        }
        return pairs.mid(2);
    }
    const QString text =
        qs(std::holds_alternative<std::string>(value) ? std::get<std::string>(value) : toToml(value, type));
    return std::holds_alternative<NumberList>(value) ? text.mid(1, text.size() - 2) : text;
}

std::optional<OptionValue> typedTable(const NamedTexts& entries, OptionType type) {
    if (type.item == OptionItem::Number || type.item == OptionItem::Range) {
        return entryOf(type) == item::number ? tableOfEntries<NamedValues>(entries, item::number)
                                             : tableOfEntries<NamedRanges>(entries, entryOf(type));
    }
    return type.shape == OptionShape::TableOfLists ? tableOfEntries<NamedLists>(entries, entryOf(type)) : entries;
}

NamedTexts textsOfTable(const OptionValue& table) {
    NamedTexts texts;
    std::visit(
        [&texts]<class Held>(const Held& held) {
            if constexpr (requires { typename Held::mapped_type; }) {
                for (const auto& [key, value] : held) {
                    texts[key] =
                        textOf(value, std::is_same_v<Held, NamedLists> ? listOf(item::text) : item::text).toStdString();
                }
            }
        },
        table);
    return texts;
}

} // namespace retort
