#pragma once

#include "dynamics/sparse_jacobian.h"
#include "dynamics/stability.h"

namespace retort {

/// A model's rates at t = 0 as a function of a position: the independent states, then the free parameters. A copy
/// serves another thread.
class SteadySystem {
public:
    /// Throws InputError if the model has no state that can change.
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

    /// Whether sparse matrices are the faster way to steady states and their branches.
    bool isSparse() const { return isSparse_; }

    /// Whether an evaluation costs so much that searches must be brief.
    bool isCostly() const;

    bool rates(Vector& out);
    bool stateJacobian(SparseMatrix& out);

    /// With respect to one of the free parameters.
    Vector parameterSlope(int free);

    /// These two throw InputError beyond mostDenseStates. The second is with respect to all unknowns.
    bool stateJacobian(Matrix& out);
    bool jacobian(Matrix& out);

    /// The rates and `jacobian` in one evaluation, which shares their common terms.
    bool linearise(Vector& rates, Matrix& jacobian);

    /// The derivative of the rates along one, two or three directions among the unknowns.
    Vector derivative(std::initializer_list<Vector> directions);

    /// Partial beyond mostDenseStates.
    Spectrum spectrum();

    /// Partial if the system is sparse, which is enough for its stability.
    Spectrum leadingSpectrum();

    /// For each independent state, the size of its value here and of what is typical of it.
    Vector stateSizes() const { return (position_.cwiseAbs() + typical_).head(size()); }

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

    /// Compiled when one of the copies of a system first needs it.
    struct JointKernel;

    Evaluator& bound(LazyEvaluator& lazy, const std::shared_ptr<const Kernel>& kernel);
    Evaluator& derivativeEvaluator(int order);
    const std::shared_ptr<const Kernel>& jointKernel() const;
    void requireDense() const;
    void gatherIndependent(Vector& out) const;

    const Model* model_;
    Setting setting_;
    std::vector<FreeParameter> free_;
    Coordinates coordinates_;
    std::shared_ptr<const JacobianAssembly> assembly_;
    std::shared_ptr<JointKernel> jointKernel_;
    bool isSparse_;
    Vector start_;
    Vector typical_;
    std::vector<Range> bounds_;

    Vector position_;
    std::vector<double> states_;
    std::vector<double> parameters_;
    long parameterVersion_ = 1;
    LazyEvaluator rates_;
    LazyEvaluator jacobian_;
    LazyEvaluator joint_;
    std::array<LazyEvaluator, 3> derivatives_;
    IntervalEvaluator rateEnclosure_;
    std::vector<double> perState_;
    std::vector<double> entries_;
    std::vector<double> jointValues_;
    SparseMatrix slopes_;
    std::vector<double> directions_;
};

} // namespace retort
