#pragma once

#include "dynamics/steady_diagram.h"
#include "tests/support/models.h"

namespace retort::test {

/// The special points of one type, by rising parameter.
inline std::vector<SpecialPoint> pointsOf(const Diagram& diagram, PointType type) {
    std::vector<SpecialPoint> points = diagram.points;
    std::erase_if(points, [type](const SpecialPoint& point) { return point.type != type; });
    std::ranges::stable_sort(points, {}, &SpecialPoint::parameter);
    return points;
}

/// The steady states in the model's first parameter.
inline Diagram steadyDiagramOf(const std::string& text, Range range, const std::vector<double>& at = {}) {
    const auto model = modelOf(text);
    return traceSteadyDiagram(*model, model->setting(), {.parameter = {0, range}, .at = at});
}

} // namespace retort::test
