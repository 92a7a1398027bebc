#pragma once

#include "dynamics/branches/steady_diagram.h"
#include "numerics/continuation/plane_cells.h"

namespace retort {

/// The values of the two parameters.
using PlanePoint = std::array<double, 2>;

/// A place in a map as text, such as "Tc = 300 K, Q = 100 L/min".
std::string mapPlaceText(const Model& model, std::span<const FreeParameter> parameters, PlanePoint place, int digits);

struct MapPoint {
    PlanePoint parameters{};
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

/// The name in result files and figures: "one steady state", "oscillation" and so on.
std::string nameOf(Behaviour behaviour);

struct MapRegion {
    Behaviour behaviour = Behaviour::OneSteadyState;
    PlaneCell cell;
};

struct RegimeMap {
    std::vector<MapCurve> curves;
    std::vector<MapPoint> points;
    std::vector<MapRegion> regions; ///< Several of them may have the same behaviour.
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
