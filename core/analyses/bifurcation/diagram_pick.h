#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/branches/diagram.h"

namespace retort {

/// The computed steady state or cycle nearest to a click that is on a curve of the figures `diagram` or `period`. A
/// special point is preferred to its plain neighbours.
std::optional<Pick> pickInDiagram(const Request& request, const Diagram& diagram, int parameter, const Click& click);

} // namespace retort
