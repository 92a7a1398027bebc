#pragma once

#include "dynamics/branches/steady_diagram.h"
#include "numerics/continuation/plane_cells.h"

namespace retort {

struct MapPoint {
    std::array<double, 2> parameters{};
    std::vector<double> states;
    std::optional<double> frequency;
    Criticality criticality = Criticality::None;
    std::optional<PointType> type;
};

struct MapCurve {
    PointType type = PointType::Fold; ///< Fold, Hopf or Branch.
    std::vector<MapPoint> points;
};

enum class Behaviour {
    OneSteadyState,
    SeveralOneStable,
    SeveralStable,
    Oscillation,
    NothingStable,
    NoSteadyState,
    Neutral
};

/// "one steady state", "oscillation" and so on.
std::string nameOf(Behaviour behaviour);

struct MapRegion {
    Behaviour behaviour = Behaviour::OneSteadyState;
    PlaneCell cell;
};

struct RegimeMap {
    std::vector<MapCurve> curves;
    std::vector<MapPoint> points;
    std::vector<MapRegion> regions; ///< One named region may consist of several.
    Warnings warnings;
    std::optional<Diagnostic> failure;
};

struct MapOptions {
    std::array<FreeParameter, 2> parameters;
    Effort effort = Effort::Thorough;
};

/// The curves of folds, Hopf points and branch points in two parameters, and the regions between them. `publish` is
/// shown the map so far from time to time. Throws InputError if the model is unsuited.
RegimeMap traceRegimeMap(const Model& model, const Setting& setting, const MapOptions& options,
                         const Monitor& monitor = {}, const std::function<void(const RegimeMap&)>& publish = {});

} // namespace retort
