#pragma once

#include "model/evaluation/tape.h"
#include "numerics/linear/matrix.h"

#include <optional>

namespace retort {

/// Where a model is evaluated.
struct RunPoint {
    double time = 0;
    std::span<const double> states;
    std::span<const double> parameters;
};

struct ValueAndJacobian {
    Vector values;
    Matrix jacobian;                  ///< By the states. An entry that is not finite is set to 0.
    std::optional<int> singularState; ///< The column of such an entry, as that of a square root at zero.
};

/// A vector function of the states, with its exact Jacobian. Each thread needs its own copy.
class StateFunction {
public:
    /// Throws GraphTooLarge.
    StateFunction(Graph& graph, const NodeIds& nodes, int stateCount);

    ValueAndJacobian at(const RunPoint& point);

private:
    int count_;
    int stateCount_;
    std::vector<std::pair<int, int>> entries_;
    std::shared_ptr<const Kernel> kernel_;
    std::vector<double> workspace_;
    std::vector<double> outputs_;
    std::optional<std::vector<double>> boundParameters_;
};

/// The total time derivatives (Lie derivatives) of `nodes` along these rates.
NodeIds timeDerivativesOf(Graph& graph, const NodeIds& nodes, const NodeIds& rates, int parameterCount);

} // namespace retort
