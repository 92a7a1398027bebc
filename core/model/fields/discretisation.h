#pragma once

#include "model/graph/equations.h"

namespace retort {

/// The values of a field at the low and the high end, where a boundary condition decides them.
using EndValues = std::array<std::optional<NodeId>, 2>;

/// A grid's derivatives, interpolation and integral, as formulas.
///
/// A quantity along the grid has a value at each site. With collocation the sites are the points, ends included. With
/// volumes they are the faces and the centres in turn, so that the slope at a centre is the difference of what crosses
/// its faces, and whatever is written as the derivative of a flux is conserved.
class Discretisation {
public:
    /// `grid` gives the name, the scheme and the ends.
    Discretisation(Graph& graph, Grid grid, int innerPoints);

    const Grid& grid() const { return grid_; }
    int innerPoints() const { return sizeOf(grid_.weights); }
    int siteCount() const { return isStaggered() ? 2 * innerPoints() + 1 : innerPoints() + 2; }

    /// Points count from 0 at the low end.
    int siteOf(int point) const { return isStaggered() ? std::clamp(2 * point - 1, 0, siteCount() - 1) : point; }

    NodeIds positions() const;

    /// A field at all sites. An end without a value is extrapolated, and if that is only one, the flow leaves there.
    /// With
    /// both, `upwind` gives the cell below a face the share `fromBelow` in it.
    NodeIds spread(const NodeIds& inner, EndValues ends, NodeId fromBelow) const;

    /// Of order 1 or 2.
    NodeIds derivative(const NodeIds& sites, int order) const;

    /// How far along a position is, from 0 to 1.
    NodeId fractionOf(NodeId position) const;
    NodeId valueAt(const NodeIds& sites, NodeId fraction) const;
    NodeId integral(const NodeIds& sites) const;

private:
    bool isStaggered() const { return grid_.scheme != Scheme::Collocation; }
    Formula formulaOf(NodeId node) const { return {graph_, node}; }
    Formula length() const { return formulaOf(grid_.high) - formulaOf(grid_.low); }
    NodeIds spreadOverFaces(const NodeIds& inner, EndValues ends, NodeId fromBelow) const;
    NodeIds differences(const NodeIds& sites) const;

    Graph* graph_;
    Grid grid_;
    std::array<std::vector<double>, 2> derivatives_; ///< With collocation: their matrices, row by row.
};

/// The value at `fraction` of what has `values` at the rising `fractions`, as the scheme interpolates: by one
/// polynomial, or by straight lines.
NodeId interpolated(Graph& graph, Scheme scheme, std::span<const double> fractions, std::span<const NodeId> values,
                    NodeId fraction);

/// The same on numbers, at several fractions.
std::vector<double> interpolated(Scheme scheme, std::span<const double> fractions, std::span<const double> values,
                                 std::span<const double> at);

} // namespace retort
