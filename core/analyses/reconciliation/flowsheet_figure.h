#pragma once

#include "analyses/api/analysis.h"
#include "reconciliation/balance_solution.h"

namespace retort {

inline constexpr int mostDrawnStreams = 300;

struct StreamMark {
    StreamLook look = StreamLook::Plain;
    std::string text;
};

StreamLook lookOf(VariableClass kind);

/// Nothing without a flowsheet, or for one too large to draw. `highlight` is the legend's entry for a suspect.
std::optional<Figure> flowsheetFigure(const Flowsheet& flowsheet,
                                      const std::function<StreamMark(const Flowsheet::Stream&)>& markOf,
                                      const std::string& highlight = "suspect");

/// The stream whose line or name is under a click on that figure; -1 if none is.
int streamAt(const Flowsheet& flowsheet, const Click& click);

} // namespace retort
