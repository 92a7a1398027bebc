#pragma once

#include "model/graph/graph.h"

namespace retort {

/// Expressions as a list of register instructions, in which each register is written once. A Solve owns the registers
/// of its block from its target on. Solution instructions, which only copy, put its arguments there.
struct Program {
    struct Instruction {
        Operation operation;
        Elementary function;
        int target;
        std::array<int, 3> operands; ///< Registers; but the second of a Lookup or a Solve is its table or block.
    };

    struct Load {
        int target;
        int input;
    };

    Program(const Graph& graph, const NodeIds& outputNodes);

    static constexpr int timeRegister = 0;
    int registerCount = 1;
    std::vector<std::pair<int, double>> constants;
    std::vector<Load> parameters;
    std::vector<Load> states;
    std::vector<Load> extras;
    std::vector<Instruction> prologue; ///< The instructions that depend on the parameters alone.
    std::vector<Instruction> body;
    std::vector<int> outputs;
    std::vector<std::shared_ptr<const Spline>> tables;
    std::vector<std::shared_ptr<const ImplicitBlock>> blocks;
};

} // namespace retort
