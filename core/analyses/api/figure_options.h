#pragma once

#include "analyses/api/options.h"

// The keys of a project's [[figure]] tables and of those within them.
namespace retort {

inline constexpr int mostPanelsOfFigure = 12;
inline constexpr int mostPartsOfPanel = 20; ///< Of series, and of notes.
inline constexpr Range exportMillimetres{30, 600};

/// The keys that the composer edits by other means than a form.
namespace part_key {

inline constexpr const char* title = "title";
inline constexpr const char* analysis = "analysis";
inline constexpr const char* figure = "figure";
inline constexpr const char* x = "x";
inline constexpr const char* y = "y";
inline constexpr const char* arrowX = "arrow_x";
inline constexpr const char* arrowY = "arrow_y";
inline constexpr const char* text = "text";
inline constexpr const char* hide = "hide";
inline constexpr const char* rename = "rename";

} // namespace part_key

const OptionSpecs& figureOptions();
const OptionSpecs& panelOptions();
const OptionSpecs& seriesOptions();
const OptionSpecs& noteOptions();

} // namespace retort
