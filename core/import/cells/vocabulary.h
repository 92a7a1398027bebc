#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The words of historians, laboratories and spreadsheets, in English, Italian and a little of their neighbours.
namespace retort::importing {

/// A text that stands in place of a reading: "Bad Input", "#N/A", "NaN", "<0.1".
bool isStatus(std::string_view text);

/// A result beyond what a method can measure: "<0.1", "> 500".
bool isBound(std::string_view text);

/// "Total", "Average".
bool isSummaryLabel(std::string_view text);

/// The label of a sum.
bool isTotalLabel(std::string_view text);

/// "kg/h", "°C", or anything in brackets.
bool looksLikeUnit(std::string_view text);

std::string_view withoutBrackets(std::string_view text);

/// What a quality written in words says; nothing if the words are not known.
std::optional<bool> isGoodQuality(std::string_view text);

/// Whether the texts tell what a machine is doing, as "Normal" and "Fault" do, and none judges a reading.
bool areMachineStates(const std::vector<std::string>& texts);

/// For "yes", "no", "true" and "false".
std::optional<bool> flagOf(std::string_view text);

/// What a column may hold, by its name.
enum class Role { Time, Sampling, Duration, Tag, Location, Value, Quality, Unit, Description, Uncertainty };

/// Whether a word of the name points to the role: "IP_TREND_VALUE".
bool hints(std::string_view name, Role role);

/// Whether the name says nothing but the role: "Tag name", though not "Operator name".
bool states(std::string_view name, Role role);

/// "t", "Time (h)", "tempo_s".
bool namesElapsedTime(std::string_view name);

} // namespace retort::importing
