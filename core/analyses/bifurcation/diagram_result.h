#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/branches/steady_diagram.h"

namespace retort {

/// Throws InputError for options that do not fit together.
DiagramOptions diagramOptionsOf(const Request& request);

/// The result of a request with the options of `bifurcation`. It has tables only if the effort is thorough.
Result diagramResult(const Request& request, Effort effort);

} // namespace retort
