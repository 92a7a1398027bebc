#pragma once

#include "dynamics/steady/steady_states.h"
#include "dynamics/steady/steady_system.h"
#include "model/evaluation/tape.h"

namespace retort {

/// The steady state that is nearest to the initial values; nothing if none is found.
std::optional<SteadyState> operatingPoint(const Model& model, const Setting& setting, const Monitor& monitor);

/// The largest difference of two sets of states, each in its own size.
double stateDistance(const Setting& setting, std::span<const double> a, std::span<const double> b);

/// The parameters as free ones, each in a range around its value.
std::vector<FreeParameter> freeAround(const Setting& setting, const std::vector<int>& parameters);

/// The same for manipulated variables.
std::vector<FreeParameter> manipulatedAround(const Setting& setting, const std::vector<int>& parameters);

/// How long the slowest mode takes to die away, or to go round some dozens of times; NaN if no mode moves.
double settlingSpan(const Spectrum& spectrum);

/// Nodes of a model as functions of the position of a SteadySystem.
class SteadyOutputs {
public:
    SteadyOutputs(const SteadySystem& system, const NodeIds& nodes);

    /// At the system's position, with one gradient a row.
    void evaluate(const SteadySystem& system, Vector& values, Matrix& gradients);

private:
    int count_;
    Evaluator evaluator_;
};

} // namespace retort
