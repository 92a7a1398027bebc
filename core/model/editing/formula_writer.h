#pragma once

#include "model/editing/model_draft.h"

namespace retort {

/// Writes nodes of a graph as formulas of the language. `names` holds the text of every parameter and state that they
/// use, and of any other node that is not to be expanded. Long subexpressions, and shorter ones that are shared, become
/// algebraic variables of the draft. Throws InputError for a table, a random draw or a nonlinear balance, which have no
/// formula.
std::vector<std::string> writeFormulas(const Graph& graph, const NodeIds& roots,
                                       const std::map<NodeId, std::string>& names, ModelDraft& draft);

} // namespace retort
