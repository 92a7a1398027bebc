#pragma once

// The limits on the size of a model. docs/language.md states these figures.
namespace retort::limits {

inline constexpr int modelBytes = 4'000'000;
inline constexpr int nameLength = 100;
inline constexpr int nestingDepth = 200;
inline constexpr int callDepth = 50;
inline constexpr int arguments = 100;
inline constexpr int tableRows = 10'000;
inline constexpr int tableColumns = 2'000;
inline constexpr int states = 20'000;
inline constexpr int vars = 100'000;
inline constexpr int collocationPoints = 100;
inline constexpr int statements = 200'000;
inline constexpr int dimensions = 3;
inline constexpr int loopDepth = 5;
inline constexpr int index = 1'000'000;
inline constexpr int expandedTerms = 3'000'000;
inline constexpr int operations = 2'000'000;
inline constexpr int differentiationSteps = 10'000'000;
inline constexpr int reportedErrors = 20;

} // namespace retort::limits
