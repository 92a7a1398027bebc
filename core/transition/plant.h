#pragma once

#include "dynamics/steady/conservation.h"
#include "numerics/linear/matrix.h"

namespace retort {

/// A model with handles. A position has its independent states and then the handles, each counted from an origin in a
/// scale of its own. Its values are the rates of those states, in their scales, and then the quantities, in their
/// units: all states, the handles, and some lets. A copy serves another thread.
class Plant {
public:
    /// The handles' ranges tell their sizes. `lets` count among the model's outputs.
    Plant(const Model& model, const Setting& setting, const std::vector<FreeParameter>& handles,
          const std::vector<int>& lets);

    int size() const { return coordinates_.size(); }
    int handleCount() const { return unknownCount() - size(); }
    int unknownCount() const { return static_cast<int>(scales_.size()); }
    const Coordinates& coordinates() const { return coordinates_; }

    const std::vector<Variable>& quantities() const { return quantities_; }
    int quantityCount() const { return sizeOf(quantities_); }
    int firstHandle() const { return size() + sizeOf(coordinates_.laws); }
    int firstLet() const { return firstHandle() + handleCount(); }
    int quantityOf(int unknown) const;

    const Vector& origin() const { return origin_; }
    const Vector& scales() const { return scales_; }
    void rescale(const Vector& origin, const Vector& scales);
    void setParameters(std::span<const double> parameters);

    /// The position with the states and handles of these quantities.
    Vector positionOf(const Vector& quantities) const;

    /// These are false where a rate or its slope is not finite.
    bool rates(const Vector& position, std::span<double> out);
    bool linearise(const Vector& position, Vector& values, Matrix& slopes);

    /// The rates, and their slopes along the handles.
    bool leverage(const Vector& position, Vector& rates, Matrix& slopes);

    /// Valid until the next call.
    const Vector& quantitiesAt(const Vector& position);

private:
    struct Kernels;

    Plant(const Kernels& kernels, const Setting& setting);
    void run(Evaluator& evaluator, const Vector& position, std::span<double> out);

    Coordinates coordinates_;
    std::vector<Variable> quantities_;
    Sparsity sparsity_; ///< Of the slopes of the values.
    Vector origin_;
    Vector scales_;
    Evaluator rates_;
    Evaluator quantityValues_;
    Evaluator valuesAndSlopes_;
    Evaluator leverage_;
    Vector unscaled_;
    Vector outputs_;
    Vector lastQuantities_;
};

} // namespace retort
