#pragma once

#include "model/model.h"
#include "numerics/linear/echelon.h"

namespace retort {

/// The balances and the quantities at some values of the unknowns, and their slopes.
struct Linearisation {
    Vector unknowns;
    Vector values; ///< The residuals, and then the quantities.
    Vector slopes;
};

/// A model as equations among unknowns: its balances, and its rates held at zero. The unknowns are its states, its vars
/// and the parameters that are set free. It is immutable, and may be shared between threads.
class BalanceSystem {
public:
    struct Equation {
        std::string name; ///< As a message has it.
        Place place;
    };

    struct Unknown {
        double guess = 0;
        bool isGuessed = true;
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

    /// What can be measured and estimated: the unknowns, and then the lets.
    const std::vector<Variable>& quantities() const { return quantities_; }

    /// -1 if there is none of this name.
    int quantityNamed(const std::string& name) const;

    /// The balances are the first rows, and the quantities follow.
    int rowOf(int quantity) const { return equationCount() + quantity; }
    std::span<const int> columnsOf(int row) const;
    bool isLinear(int row) const { return isLinear_[row]; }

    Linearisation at(Vector unknowns) const;
    std::span<const double> slopesOf(const Linearisation& point, int row) const;
    bool isFinite(const Linearisation& point, int row) const;

    /// The sum of a row's slopes times these sizes of the unknowns, all taken positive.
    double termsOf(const Linearisation& point, int row, const Vector& sizes) const;

    /// Without the slopes that are only what rounding has left of a difference.
    SparseRow gradientOf(const Linearisation& point, int row, const Vector& scales) const;

    /// Why a row is not finite, in the user's words.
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
