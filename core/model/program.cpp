#include "model/program.h"

namespace retort {

Program::Program(const Graph& graph, const NodeIds& outputNodes) : tables(graph.tables()) {
    std::vector<int> registerOf(graph.size(), timeRegister);
    for (const NodeId id : graph.reachableFrom(outputNodes)) {
        const Node& node = graph[id];
        if (node.operation == Operation::Time) {
            continue;
        }
        const int target = registerOf[id] = registerCount++;
        switch (node.operation) {
        case Operation::Constant: constants.emplace_back(target, node.value); break;
        case Operation::Parameter: parameters.push_back({target, node.index}); break;
        case Operation::State: states.push_back({target, node.index}); break;
        case Operation::Extra: extras.push_back({target, node.index}); break;
        default:
            (graph.dependence(id).variesInRun() ? body : prologue)
                .push_back({node.operation,
                            node.function(),
                            target,
                            {registerOf[node.operands[0]],
                             node.operation == Operation::Lookup ? node.index : registerOf[node.operands[1]],
                             registerOf[node.operands[2]]}});
        }
    }
    for (const NodeId output : outputNodes) {
        outputs.push_back(registerOf[output]);
    }
}

} // namespace retort
