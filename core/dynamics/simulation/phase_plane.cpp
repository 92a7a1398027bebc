#include "dynamics/simulation/phase_plane.h"

namespace retort {

PhasePlane computePhasePlane(const Model& model, const Setting& setting, int xState, Range xRange, Range yRange) {
    constexpr int contourCells = 70;
    constexpr int arrowColumns = 17;
    constexpr int arrowRows = 12;

    Evaluator rates(model.vectorField().rates, setting.parameters);
    const auto flowAt = [&](double x, double y) {
        const std::array<double, 2> states = xState == 0 ? std::array{x, y} : std::array{y, x};
        std::array<double, 2> out{};
        rates({0, states}, out);
        return FlowSample{x, y, out.at(xState), out.at(1 - xState)};
    };
    PhasePlane plane{
        .xNullcline = zeroContour([&](double x, double y) { return flowAt(x, y).xRate; }, xRange, yRange, contourCells),
        .yNullcline =
            zeroContour([&](double x, double y) { return flowAt(x, y).yRate; }, xRange, yRange, contourCells)};
    for (int row = 0; row < arrowRows; ++row) {
        for (int column = 0; column < arrowColumns; ++column) {
            plane.flow.push_back(flowAt(xRange.at((column + 0.5) / arrowColumns), yRange.at((row + 0.5) / arrowRows)));
        }
    }
    return plane;
}

} // namespace retort
