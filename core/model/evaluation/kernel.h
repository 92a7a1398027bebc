#pragma once

#include "numerics/lanes.h"

#include <memory>
#include <span>
#include <vector>

namespace retort {

/// The inputs that change from call to call.
template <class Value>
struct Inputs {
    Value time{};
    std::span<const Value> states;
    std::span<const Value> extras;
};

/// A kernel for several sets of inputs at once, each with its own parameters.
class LaneKernel {
public:
    virtual ~LaneKernel() = default;

    virtual int workspaceSize() const = 0;
    virtual void bind(int lane, std::span<const double> parameters, std::span<Lanes> workspace) const = 0;
    virtual void run(const Inputs<Lanes>& inputs, std::span<Lanes> workspace, std::span<Lanes> outputs) const = 0;
};

/// Compiled expressions. A kernel is shared between threads; all that changes lives in a workspace of the caller's.
/// The tape, native code and its lanes all give the same numbers, to the last bit.
class Kernel {
public:
    virtual ~Kernel() = default;

    virtual int workspaceSize() const = 0;

    /// Computes what depends on the parameters alone.
    virtual void bind(std::span<const double> parameters, std::span<double> workspace) const = 0;

    virtual void run(const Inputs<double>& inputs, std::span<double> workspace, std::span<double> outputs) const = 0;

    /// The same kernel for several inputs at once; null if the processor or the kernel does not allow it. This kernel
    /// owns it.
    virtual const LaneKernel* inLanes() const { return nullptr; }
};

/// A kernel with a workspace of its own, for one thread. Calls do not allocate.
class Evaluator {
public:
    Evaluator(std::shared_ptr<const Kernel> kernel, std::span<const double> parameters)
        : kernel_(std::move(kernel)), workspace_(kernel_->workspaceSize()) {
        setParameters(parameters);
    }

    void setParameters(std::span<const double> parameters) { kernel_->bind(parameters, workspace_); }
    void operator()(const Inputs<double>& inputs, std::span<double> outputs) {
        kernel_->run(inputs, workspace_, outputs);
    }

private:
    std::shared_ptr<const Kernel> kernel_;
    std::vector<double> workspace_;
};

} // namespace retort
