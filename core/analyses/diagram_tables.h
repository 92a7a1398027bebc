#pragma once

#include "analyses/analysis.h"
#include "dynamics/diagram.h"

namespace retort {

/// The tables `points`, `branches` and `cycles`.
std::vector<Table> diagramTables(const Request& request, const Diagram& diagram, int parameter);

} // namespace retort
