#pragma once

#include "model/evaluation/kernel.h"
#include "model/graph/elimination.h"

#include <optional>

namespace retort {

/// The denominators in these expressions that depend on the states. A solver must not step across their zeros, the
/// poles.
NodeIds movingDenominatorsOf(const Graph& graph, const NodeIds& residuals);

/// Nonlinear equations g(y, a) = 0, as the function y(a) that a Solve node computes. The solution depends on the
/// arguments alone, and never on an earlier call. Of several solutions it is the one that is continuous from the
/// model's start. It is immutable and may be shared between threads.
class ImplicitBlock {
public:
    /// The equations in a graph of their own, whose states are the unknowns y and whose parameters are the arguments a.
    struct Formulas {
        Graph graph;
        NodeIds residuals;
        NodeIds guesses;
        NodeIds lows; ///< With `highs`, the ranges in which a solution is sought first.
        NodeIds highs;
    };

    ImplicitBlock(Formulas formulas, std::vector<double> argumentsAtStart);

    int size() const { return sizeOf(formulas_.residuals); }
    int argumentCount() const { return sizeOf(startArguments_); }

    /// An unknown of a large block that the equations do not determine at the start; otherwise -1.
    int undetermined() const { return elimination_ ? elimination_->undetermined() : -1; }

    /// The registers of a call are the outcome (0, or NaN for no solution), the solution, the arguments, and a
    /// workspace.
    static constexpr int firstUnknown = 1;
    int firstArgument() const { return firstUnknown + size(); }
    int registerCount() const;

    void solve(std::span<double> registers) const;

    /// Estimates the range of the solution from a few points in the box of the arguments. It is not a rigorous
    /// enclosure.
    void solve(std::span<Interval> registers) const;

    /// dy = -(dg/dy)^-1 (dg/da) da, by the implicit function theorem, as nodes of the graph that calls this block.
    NodeIds tangents(Graph& graph, const NodeIds& solution, const NodeIds& arguments,
                     const NodeIds& argumentTangents) const;

private:
    class Search;

    PivotedSolution solveLinear(Graph& graph, const NodeIds& entries, NodeIds rightSide) const;
    void compileKernels();

    Formulas formulas_;
    JacobianNodes jacobian_;
    NodeIds directionalDerivatives_;
    std::optional<Elimination> elimination_; ///< For a large block. A small one chooses its pivots at each point.
    std::shared_ptr<const Kernel> setUp_;    ///< The guesses, the lows and the highs.
    /// The residuals, the sizes of their terms, the Newton step, the sign of the determinant, and the denominators.
    std::shared_ptr<const Kernel> iteration_;
    int iterationOutputs_ = 0;
    std::vector<double> startArguments_;
    std::vector<double> startSolution_; ///< Empty if there is none.
    double startOrientation_ = 0;
};

} // namespace retort
