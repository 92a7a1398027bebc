#pragma once

#include "dynamics/branches/steady_diagram.h"
#include "dynamics/steady/steady_system.h"

// Where runs are started to find the cycles that no bifurcation leads to.
namespace retort {

/// The position of these states in a system with one free parameter.
Vector positionAt(const SteadySystem& system, double parameter, std::span<const double> states);

/// Parameter values spread over the range.
std::vector<double> spreadProbes(const DiagramOptions& options);

/// One in each gap between special points where nothing stable is known: the process must do something there, however
/// narrow the gap is.
std::vector<double> probesOfGaps(const Diagram& diagram, const DiagramOptions& options);

/// The user's initial values, a point beside each unstable steady state, and one far from the first. `sample` seeds
/// their scatter.
std::vector<Vector> startsAt(const Diagram& diagram, const SteadySystem& system, double parameter, int sample);

} // namespace retort
