#pragma once

#include "dynamics/conservation.h"
#include "dynamics/stability.h"
#include "numerics/matrix.h"

namespace retort {

/// Steady states and their continuation use dense matrices.
inline constexpr int mostDenseStates = 400;

/// A model's rates at t = 0 as a function of a position: the independent states, then the free parameters. A copy
/// serves another thread.
class SteadySystem {
public:
    /// Throws InputError if the model is too large, or has no state that can change.
    SteadySystem(const Model& model, const Setting& setting, std::vector<FreeParameter> free);

    const Model& model() const { return *model_; }
    const Coordinates& coordinates() const { return coordinates_; }
    const std::vector<FreeParameter>& freeParameters() const { return free_; }

    /// The number of equations, and of independent states.
    int size() const { return coordinates_.size(); }
    int unknownCount() const { return size() + sizeOf(free_); }

    /// The position of the initial values and the parameters' own values.
    const Vector& start() const { return start_; }

    /// For each unknown, its size as far as the model tells it, and its range.
    const Vector& typical() const { return typical_; }
    const std::vector<Range>& bounds() const { return bounds_; }

    /// The following calls are for this position.
    void moveTo(const Vector& position);

    bool rates(Vector& out);
    bool stateJacobian(Matrix& out);

    /// With respect to all unknowns.
    bool jacobian(Matrix& out);

    /// The derivative of the rates along one, two or three directions among the unknowns.
    Vector derivative(std::initializer_list<Vector> directions);

    Spectrum spectrum();
    const std::vector<double>& states() const { return states_; }
    const std::vector<double>& parameters() const { return parameters_; }

    /// Whether every rate is zero to within rounding. This needs no scale, as a test of the rates' size would.
    bool isSteady();

    /// How far all states, the dependent ones too, are inside their ranges, in their own sizes; negative outside.
    double clearance() const;

    /// The coordinates and free parameters for these states, with the parameters as they are.
    Vector positionOf(std::span<const double> states) const;

    /// What a reader should know about how the steady states of this model were defined.
    std::vector<std::string> assumptions() const;

private:
    /// An evaluator that is bound to the parameters only when it is used.
    struct LazyEvaluator {
        std::optional<Evaluator> evaluator;
        long version = 0;
    };

    Evaluator& bound(LazyEvaluator& lazy, const std::shared_ptr<const Kernel>& kernel);
    Evaluator& derivativeEvaluator(int order);
    void addStateColumns(Matrix& out);
    void gatherIndependent(Vector& out) const;

    const Model* model_;
    Setting setting_;
    std::vector<FreeParameter> free_;
    Coordinates coordinates_;
    std::vector<int> coordinateOf_; ///< For each state; -1 for a dependent one.
    Vector start_;
    Vector typical_;
    std::vector<Range> bounds_;

    Vector position_;
    std::vector<double> states_;
    std::vector<double> parameters_;
    long parameterVersion_ = 1;
    LazyEvaluator rates_;
    LazyEvaluator jacobian_;
    std::array<LazyEvaluator, 3> derivatives_;
    IntervalEvaluator rateEnclosure_;
    std::vector<double> perState_;
    std::vector<double> entries_;
    std::vector<double> directions_;
};

} // namespace retort
