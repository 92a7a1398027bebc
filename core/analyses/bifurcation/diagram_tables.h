#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/branches/diagram.h"

namespace retort {

/// The tables `points`, `branches` and `cycles`.
std::vector<Table> diagramTables(const Request& request, const Diagram& diagram, int parameter);

} // namespace retort
