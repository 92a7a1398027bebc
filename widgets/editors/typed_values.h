#pragma once

#include "analyses/api/options.h"

#include <QString>

// The values of options as a user types them. A text that does not fit the type gives no value.
namespace retort {

std::optional<OptionValue> typedValue(const QString& text, OptionType type);
QString textOf(const OptionValue& value, OptionType type);

/// The same for a table, entry by entry.
std::optional<OptionValue> typedTable(const NamedTexts& entries, OptionType type);
NamedTexts textsOfTable(const OptionValue& table);

} // namespace retort
