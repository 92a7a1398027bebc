#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/branches/steady_diagram.h"

namespace retort {

/// Evaluates a model's outputs along a diagram.
class DiagramOutputs {
public:
    DiagramOutputs(const Model& model, const Setting& setting, int parameter);

    /// All outputs at a point. The result is valid until the next call.
    const std::vector<double>& at(double parameter, std::span<const double> states);
    const std::vector<double>& at(const SteadyPoint& point);

    /// One output at each sample of a cycle's orbit, the closing one included.
    std::vector<double> along(const CyclePoint& cycle, int output);
    Range extentOn(const CyclePoint& cycle, int output);

private:
    const Model& model_;
    std::vector<double> parameters_;
    int parameter_;
    Evaluator evaluator_;
    std::vector<double> outputs_;
};

/// The label and style of a special point's markers.
Series markerOf(PointType type);

/// The diagram itself, and if it has cycles, their periods.
std::vector<Figure> diagramFigures(const Request& request, const Diagram& diagram, FreeParameter parameter);

} // namespace retort
