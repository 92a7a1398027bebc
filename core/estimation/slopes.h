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

struct Tangents {
    Vector values;
    Matrix slopes;                 ///< By the states. One that is not finite, as that of a root at zero, counts as 0.
    std::optional<int> steepState; ///< The state of such a one.
};

/// Expressions with their exact derivatives by the states. A copy serves another thread.
class Slopes {
public:
    /// Throws GraphTooLarge.
    Slopes(Graph& graph, const NodeIds& nodes, int stateCount);

    Tangents at(const RunPoint& point);

private:
    int count_;
    int stateCount_;
    std::vector<std::pair<int, int>> entries_;
    std::shared_ptr<const Kernel> kernel_;
    std::vector<double> workspace_;
    std::vector<double> outputs_;
    std::optional<std::vector<double>> boundParameters_;
};

/// How fast `nodes` change along a run with these rates.
NodeIds timeDerivativesOf(Graph& graph, const NodeIds& nodes, const NodeIds& rates, int parameterCount);

} // namespace retort
