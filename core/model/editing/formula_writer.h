#pragma once

#include "model/editing/model_draft.h"

namespace retort {

/// Nodes of a graph as formulas of the language. `names` holds the text of every parameter and state that they use,
/// and of any other node that is not to be written out. What is used more than once becomes a let of the draft. Throws
/// InputError for a table or a random draw, which have no formula.
std::vector<std::string> writeFormulas(const Graph& graph, const NodeIds& roots,
                                       const std::map<NodeId, std::string>& names, ModelDraft& draft);

} // namespace retort
