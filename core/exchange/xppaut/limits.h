#pragma once

// The limits on the size of an .ode file. docs/xppaut.md states these figures.
namespace retort::xpp {

inline constexpr int mostFileBytes = 1'000'000;
inline constexpr int mostLineBytes = 10'000;
inline constexpr int mostNameBytes = 60;
inline constexpr int mostArrayElements = 5'000;
inline constexpr int mostSumTerms = 5'000;
inline constexpr int mostNesting = 50;
inline constexpr int mostExpandedLines = 50'000;
inline constexpr int mostExpandedBytes = 2'000'000;
inline constexpr int mostFormulaBytes = 200'000;
inline constexpr int mostExpandedDepth = 300;
inline constexpr int mostExpandedTerms = 2'000'000;

} // namespace retort::xpp
