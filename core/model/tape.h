#pragma once

#include "model/graph.h"
#include "model/kernel.h"

namespace retort {

/// Expressions as a list of register instructions, which run on numbers or on intervals.
class Tape final : public Kernel {
public:
    Tape(const Graph& graph, const NodeIds& outputs);

    int outputCount() const { return sizeOf(outputs_); }
    int workspaceSize() const override { return registerCount_; }
    void bind(std::span<const double> parameters, std::span<double> workspace) const override;
    void run(const Inputs<double>& inputs, std::span<double> workspace, std::span<double> outputs) const override;

private:
    friend class IntervalEvaluator;

    struct Instruction {
        Operation operation;
        Elementary function;
        int target;
        std::array<int, 3> operands; ///< Registers; but the second of a Lookup is its table.
    };

    struct Load {
        int target;
        int input;
    };

    /// `finish(operation, value)` gives what is stored for each result.
    template <class Value, class Finish>
    void execute(const std::vector<Instruction>& instructions, std::span<Value> registers, const Finish& finish) const;

    template <class Value, class Finish>
    void bindOn(std::span<const Value> parameters, std::span<Value> registers, const Finish& finish) const;

    template <class Value, class Finish>
    void runOn(const Inputs<Value>& inputs, std::span<Value> registers, std::span<Value> outputs,
               const Finish& finish) const;

    static constexpr int timeRegister = 0;
    int registerCount_ = 1;
    std::vector<std::pair<int, double>> constants_;
    std::vector<Load> parameters_;
    std::vector<Load> states_;
    std::vector<Load> extras_;
    std::vector<Instruction> prologue_; ///< Depends on the parameters alone.
    std::vector<Instruction> body_;
    std::vector<int> outputs_;
    std::vector<std::shared_ptr<const Spline>> tables_;
};

enum class Rounding {
    AsComputed, ///< Encloses what the tape computes on numbers.
    Outward,    ///< Encloses the exact real values.
};

/// Encloses a tape's outputs over a box of inputs, for one thread.
class IntervalEvaluator {
public:
    IntervalEvaluator(std::shared_ptr<const Tape> tape, std::span<const double> parameters, Rounding rounding);

    void setParameters(std::span<const Interval> parameters);

    /// Valid until the next call.
    std::span<const Interval> operator()(const Inputs<Interval>& inputs);

private:
    std::shared_ptr<const Tape> tape_;
    Rounding rounding_;
    std::vector<Interval> workspace_;
    std::vector<Interval> outputs_;
};

/// The fastest kernel there is for these outputs.
std::shared_ptr<const Kernel> compileKernel(const Graph& graph, const NodeIds& outputs);

/// The values of `outputs` at one point, for when compiling them would not pay.
std::vector<double> evaluateOnce(const Graph& graph, const NodeIds& outputs, std::span<const double> parameters,
                                 const Inputs<double>& inputs = {});

} // namespace retort
