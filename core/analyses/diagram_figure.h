#pragma once

#include "analyses/analysis.h"
#include "dynamics/steady_diagram.h"

namespace retort {

/// The parameter and range that the options `parameter` and `range` give.
FreeParameter freeParameterOf(const Request& request);

/// Evaluates a model's outputs along a diagram.
class DiagramOutputs {
public:
    DiagramOutputs(const Model& model, const Setting& setting, int parameter);

    /// Valid until the next call.
    const std::vector<double>& at(double parameter, std::span<const double> states);

private:
    std::vector<double> parameters_;
    int parameter_;
    Evaluator evaluator_;
    std::vector<double> outputs_;
};

Figure diagramFigure(const Request& request, const Diagram& diagram);

} // namespace retort
