#pragma once

#include "analyses/options.h"

// The keys of a project's [[figure]] tables and of those within them.
namespace retort {

inline constexpr int mostPanelsOfFigure = 12;
inline constexpr int mostPartsOfPanel = 20; ///< Of series, and of notes.
inline constexpr Range exportMillimetres{30, 600};

const std::vector<OptionSpec>& figureOptions();
const std::vector<OptionSpec>& panelOptions();
const std::vector<OptionSpec>& seriesOptions();
const std::vector<OptionSpec>& noteOptions();

} // namespace retort
