#pragma once

#include "model/evaluation/tape.h"

namespace retort {

/// An integrator samples the rates at a few points of a step, and misses a narrow feature between them. Such a feature
/// lies where some inner quantity of the rates passes a known level:
/// - a denominator passes zero at a pole, as in S/(K + S);
/// - a factor within a denominator or a function's argument passes zero at the top of a peak, as T - Tm does in
///   exp(-((T - Tm)/w)^2), or at the bottom of a dip, as S does in S^2/(K^2 + S^2);
/// - the argument of exp, tanh and the like passes zero at an edge, and that of abs, min or max at a corner;
/// - the argument of a table passes a knot at which the table turns.
///
/// These are the markers. They cost far less to evaluate than the rates do.
struct FeatureMarkers {
    struct Marker {
        NodeId node = Graph::zero;
        NodeId user = Graph::zero; ///< The operation that has the feature.
        bool isDenominator = false;
        int table = -1;       ///< Its index in `levels` if it marks a table. Otherwise its level is zero.
        bool mayPeak = false; ///< It is a denominator, and not a polynomial in the states.
    };

    /// The radicands are evaluated along with the markers, and follow them among the kernel's outputs.
    FeatureMarkers(Graph& graph, const NodeIds& rates, const NodeIds& radicands);

    std::vector<Marker> markers;
    int firstOfTables = 0;                   ///< The markers of tables come last.
    std::vector<std::vector<double>> levels; ///< For each table of the graph, ascending.
    int outputCount = 0;
    std::shared_ptr<const Kernel> kernel;
};

} // namespace retort
