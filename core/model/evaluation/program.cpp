#include "model/evaluation/program.h"

#include "model/evaluation/implicit_block.h"

namespace retort {

Program::Program(const Graph& graph, const NodeIds& outputNodes) : tables(graph.tables()), blocks(graph.blocks()) {
    std::vector<int> registerOf(graph.size(), timeRegister);
    for (const NodeId id : graph.reachableFrom(outputNodes)) {
        const Node& node = graph[id];
        if (node.operation == Operation::Time) {
            continue;
        }
        if (node.operation == Operation::Solution) {
            registerOf[id] = registerOf[node.operands[0]] + ImplicitBlock::firstUnknown + node.index;
            continue;
        }
        const int target = registerOf[id] = registerCount++;
        std::vector<Instruction>& instructions = graph.dependence(id).variesInRun() ? body : prologue;
        switch (node.operation) {
        case Operation::Constant: constants.emplace_back(target, node.value); break;
        case Operation::Parameter: parameters.push_back({target, node.index}); break;
        case Operation::State: states.push_back({target, node.index}); break;
        case Operation::Extra: extras.push_back({target, node.index}); break;
        case Operation::Solve: {
            const ImplicitBlock& block = *blocks[node.index];
            int place = target + block.firstArgument();
            for (const NodeId argument : graph.itemsOf(node.operands[0], block.argumentCount())) {
                instructions.push_back({Operation::Solution, {}, place++, {registerOf[argument]}});
            }
            instructions.push_back({Operation::Solve, {}, target, {timeRegister, node.index}});
            registerCount = target + block.registerCount();
            break;
        }
        default:
            // A list is evaluated as a sum. It is then undefined if an item is, which leads findNonFinite to that item.
            instructions.push_back({node.operation == Operation::Pair ? Operation::Add : node.operation,
                                    node.function(),
                                    target,
                                    {registerOf[node.operands[0]],
                                     node.operation == Operation::Lookup ? node.index : registerOf[node.operands[1]],
                                     registerOf[node.operands[2]]}});
        }
    }
    outputs = entriesAt(registerOf, outputNodes);
}

} // namespace retort
