#pragma once

#include "analyses/desk.h"
#include "plots/plot_geometry.h"

namespace retort {

/// A computed point of the diagram that the user clicked on.
struct DiagramPick {
    QPointF position; ///< In the diagram's own coordinates.
    std::vector<double> states;
    std::string description;
};

/// The point nearest to a click that is on a curve. A special point is preferred to its plain neighbours.
std::optional<DiagramPick> pickInDiagram(const DeskDiagram& desk, const PlaneMap& map, QPointF pixel);

} // namespace retort
