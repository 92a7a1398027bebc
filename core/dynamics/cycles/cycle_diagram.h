#pragma once

#include "dynamics/branches/steady_diagram.h"

namespace retort {

inline constexpr int mostCycleStates = 60;
inline constexpr int mostCycleBranches = 40;

/// Adds the branches of limit cycles to a diagram of steady states. They start from every Hopf point, from simulations,
/// and from period doublings and branch points. `publish` is shown the diagram so far from time to time.
void addCycles(Diagram& diagram, const Model& model, const Setting& setting, const DiagramOptions& options,
               const Monitor& monitor = {}, const DiagramListener& publish = {});

} // namespace retort
