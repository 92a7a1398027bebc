#pragma once

#include "numerics/linear/matrix.h"
#include "support/basics.h"

#include <array>

namespace retort {

inline constexpr int pieceDegree = 4;

/// The weights of a piece's equally spaced nodes in its value, or its derivative, at a fraction of its width.
using NodeWeights = std::array<double, pieceDegree + 1>;
NodeWeights valueWeights(double fraction);
NodeWeights derivativeWeights(double fraction);

/// Boole's rule: the weights of the nodes in a piece's mean.
inline constexpr NodeWeights meanWeights{7.0 / 90, 32.0 / 90, 12.0 / 90, 32.0 / 90, 7.0 / 90};

/// A continuous vector function of a phase, with period 1, made of polynomial pieces.
struct PeriodicFunction {
    std::vector<double> mesh; ///< From 0 to 1.
    Matrix nodes;             ///< Each column is a node. The last node of a piece is the first of the next.

    static std::vector<double> evenMesh(int pieces);

    template <class Function>
    static PeriodicFunction sampled(std::vector<double> mesh, Eigen::Index size, const Function& valueAt) {
        PeriodicFunction result{std::move(mesh)};
        result.nodes.resize(size, result.pieceCount() * pieceDegree);
        for (int node = 0; node < result.nodes.cols(); ++node) {
            result.nodes.col(node) = valueAt(result.phaseOfNode(node));
        }
        return result;
    }

    int pieceCount() const { return sizeOf(mesh) - 1; }
    double width(int piece) const { return mesh[piece + 1] - mesh[piece]; }
    int nodeOf(int piece, int place) const {
        const int node = piece * pieceDegree + place;
        return node == nodes.cols() ? 0 : node;
    }
    double phaseOfNode(int node) const;

    /// Writes the sum of a piece's nodes under `weights` into the first rows of `out`.
    void combine(int piece, const NodeWeights& weights, Vector& out) const;
    Vector at(double phase) const;

    /// The same function on another mesh, advanced in phase by `shift`.
    PeriodicFunction on(std::vector<double> otherMesh, double shift = 0) const;

    /// The mean of the product with a function on the same mesh, each component measured in its `scale`.
    double meanProduct(const PeriodicFunction& other, const Vector& scale) const;

    /// The least and greatest value of a component, between the nodes too.
    Range extent(int component) const;

    /// The integral of the mesh monitor function over each piece. The error in a piece, in units of `scale`, is about
    /// 3e-5 times the fifth power of that integral.
    std::vector<double> monitorPerPiece(const Vector& scale) const;

    /// A mesh whose pieces all have the same integral of the monitor function.
    std::vector<double> equidistributedMesh(const std::vector<double>& monitor, int pieces) const;
};

} // namespace retort
