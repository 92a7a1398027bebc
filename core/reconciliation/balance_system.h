#pragma once

#include "model/model.h"
#include "numerics/linear/echelon.h"

namespace retort {

/// The values and the Jacobian of all rows at one point.
struct Linearisation {
    Vector unknowns;
    Vector values;   ///< The residuals, and then the quantities.
    Vector jacobian; ///< The entries of the sparse Jacobian, row after row.
};

/// A model as equations among unknowns: its balances, and its rates held at zero. The unknowns are its states, its vars
/// and the parameters that are set free. It is immutable, and may be shared between threads.
class BalanceSystem {
public:
    struct Equation {
        std::string name; ///< The name in messages.
        Place place;
    };

    struct Unknown {
        double guess = 0;
        bool hasGuess = true;
        Range bounds;
    };

    /// `limits` replace the ranges of the unknowns that they name.
    BalanceSystem(const Model& model, const Setting& setting, const std::vector<int>& freeParameters,
                  const std::map<std::string, Range>& limits = {});

    const std::vector<Equation>& equations() const { return equations_; }
    const std::vector<Unknown>& unknowns() const { return unknowns_; }
    int equationCount() const { return sizeOf(equations_); }
    int unknownCount() const { return sizeOf(unknowns_); }

    /// The free parameters are the last unknowns.
    int firstParameter() const { return firstParameter_; }

    /// What can be measured and estimated: the unknowns, and then the algebraic variables.
    const std::vector<Variable>& quantities() const { return quantities_; }

    std::vector<std::string> quantityNames(const std::vector<int>& indices) const;

    /// -1 if there is no quantity of this name.
    int quantityNamed(const std::string& name) const;

    /// The balances are the first rows, and the quantities follow.
    int rowOf(int quantity) const { return equationCount() + quantity; }
    std::span<const int> columnsOf(int row) const;
    bool isLinear(int row) const { return isLinear_[row]; }

    Linearisation at(Vector unknowns) const;
    std::span<const double> jacobianRowOf(const Linearisation& point, int row) const;
    bool isFinite(const Linearisation& point, int row) const;

    /// The size of a row's terms: the sum of |derivative * size| over the unknowns.
    double termsOf(const Linearisation& point, int row, const Vector& sizes) const;

    /// A row of the Jacobian, without the entries that are only rounding error.
    SparseRow gradientOf(const Linearisation& point, int row, const Vector& scales) const;

    /// Explains why a row is not finite, in the model's own names.
    Diagnostic faultOf(const Linearisation& point, int row) const;

    Vector clamped(Vector unknowns) const;

private:
    void differentiate(Graph& graph, NodeIds rows);

    std::shared_ptr<const Model> model_;
    std::vector<double> parameters_;
    std::vector<int> freeParameters_;
    int firstParameter_;
    std::vector<Equation> equations_;
    std::vector<Unknown> unknowns_;
    std::vector<Variable> quantities_;
    std::unordered_map<std::string, int> numbers_;
    NodeIds writtenRows_;
    std::vector<int> rowStarts_{0};
    std::vector<int> columns_;
    std::vector<bool> isLinear_;
    std::shared_ptr<const Kernel> kernel_;
};

} // namespace retort
