#include "estimation/state_function.h"

#include "model/graph/derivatives.h"

namespace retort {

StateFunction::StateFunction(Graph& graph, const NodeIds& nodes, int stateCount)
    : count_(sizeOf(nodes)), stateCount_(stateCount) {
    NodeIds all = nodes;
    // jacobianOf makes square matrices, so the rows are differentiated in blocks.
    for (int first = 0; first < count_; first += stateCount) {
        NodeIds block(nodes.begin() + first, nodes.begin() + std::min(count_, first + stateCount));
        block.resize(stateCount, Graph::zero);
        const JacobianNodes jacobian = jacobianOf(graph, block);
        jacobian.sparsity.forEachEntry([&](int entry, int row, int column) {
            if (jacobian.entries[entry] != Graph::zero) {
                entries_.emplace_back(first + row, column);
                all.push_back(jacobian.entries[entry]);
            }
        });
    }
    kernel_ = compileKernel(graph, all);
    workspace_.resize(kernel_->workspaceSize());
    outputs_.resize(all.size());
}

ValueAndJacobian StateFunction::at(const RunPoint& point) {
    if (!boundParameters_ || !std::ranges::equal(*boundParameters_, point.parameters)) {
        boundParameters_.emplace(point.parameters.begin(), point.parameters.end());
        kernel_->bind(point.parameters, workspace_);
    }
    kernel_->run({point.time, point.states}, workspace_, outputs_);
    ValueAndJacobian linearised{toVector(std::span(outputs_).first(count_)), Matrix::Zero(count_, stateCount_)};
    for (int i = 0; i < sizeOf(entries_); ++i) {
        const double derivative = outputs_[count_ + i];
        linearised.jacobian(entries_[i].first, entries_[i].second) = std::isfinite(derivative) ? derivative : 0;
        linearised.singularState = std::isfinite(derivative) ? linearised.singularState : entries_[i].second;
    }
    return linearised;
}

NodeIds timeDerivativesOf(Graph& graph, const NodeIds& nodes, const NodeIds& rates, int parameterCount) {
    // Time is treated as one more state, whose rate is 1.
    const int count = sizeOf(rates);
    const NodeId time = graph.input(Operation::Time);
    const NodeId clock = graph.input(Operation::State, count);
    const NodeIds general = directionalDerivative(graph, graph.substitute(nodes, {{time, clock}}), count + 1, 0);
    std::unordered_map<NodeId, NodeId> along{{clock, time}};
    for (int i = 0; i <= count + parameterCount; ++i) {
        const NodeId fixed = i == count ? Graph::one : Graph::zero;
        along[graph.input(Operation::Extra, i)] = i < count ? rates[i] : fixed;
    }
    return graph.substitute(general, along);
}

} // namespace retort
