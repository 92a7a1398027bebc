#pragma once

#include "model/model.h"
#include "numerics/continuation/contour.h"

namespace retort {

/// One arrow of the direction field.
struct FlowSample {
    double x = 0;
    double y = 0;
    double xRate = 0;
    double yRate = 0;
};

struct PhasePlane {
    Polylines xNullcline; ///< Where the state on the x axis does not change.
    Polylines yNullcline;
    std::vector<FlowSample> flow;
};

/// Nullclines and direction field, at t = 0, of a model with two states, of which `xState` is on the x axis.
PhasePlane computePhasePlane(const Model& model, const Setting& setting, int xState, Range xRange, Range yRange);

} // namespace retort
