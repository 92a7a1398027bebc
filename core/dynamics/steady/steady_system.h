#pragma once

#include "dynamics/steady/sparse_jacobian.h"
#include "dynamics/steady/stability.h"

namespace retort {

/// What is left of a Jacobian [[A, B], [C, D]] once the vars, which are its last unknowns, follow the states.
struct VarElimination {
    Matrix reduced;   ///< A - B D^-1 C
    Matrix inverse;   ///< D^-1
    Matrix following; ///< -D^-1 C
    Matrix coupling;  ///< B
};

/// A model's rates at t = 0 as a function of a position: the independent states, then the free parameters. A copy
/// serves another thread.
class SteadySystem {
public:
    /// Throws InputError if the model has no state that can change. `stateSizes` are as for findCoordinates.
    SteadySystem(const Model& model, const Setting& setting, const std::vector<FreeParameter>& free,
                 std::span<const double> stateSizes = {});

    /// The same steady states with the vars of nonlinear balances as further unknowns, behind the states, and the
    /// balances as their equations. That sees every solution of the balances, and passes their folds. It serves
    /// searches and branches only, since its Jacobian is not that of rates. A system without such vars, or one that
    /// would be sparse, stays as it is.
    SteadySystem withVarsAsUnknowns() const;

    /// How many of the unknowns are vars, and if any are, the system in which they are not.
    int varCount() const { return solved_->stateCount() - model_->stateCount(); }
    const SteadySystem& withoutVars() const { return withoutVars_ ? *withoutVars_ : *this; }

    const Model& model() const { return *model_; }

    /// The model that is evaluated: with the vars that are unknowns, and with the formulas of the conservation laws.
    const Model& solvedModel() const { return *solved_; }
    const std::shared_ptr<const Tape>& rateTape() const { return rateTape_; }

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
    const Vector& position() const { return position_; }

    /// Whether sparse matrices are the faster way to steady states and their branches.
    bool isSparse() const { return isSparse_; }

    /// Whether an evaluation costs so much that searches must be brief.
    bool isCostly() const;

    bool rates(Vector& out);

    /// Where a slope is infinite, as that of a root is in an empty tank, each Jacobian is taken just inside the ranges.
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

    /// Not finite where the balances are singular in the vars.
    VarElimination eliminateVars();

    /// Partial beyond mostDenseStates.
    Spectrum spectrum();

    /// Partial if the system is sparse, which is enough for its stability.
    Spectrum leadingSpectrum();

    /// For each independent state, the size of its value here and of what is typical of it.
    Vector stateSizes() const { return (position_.cwiseAbs() + typical_).head(size()); }

    /// Those of solvedModel().
    const std::vector<double>& states() const { return states_; }
    const std::vector<double>& parameters() const { return parameters_; }

    /// The model's own states, and the vars that are unknowns.
    std::vector<double> ownStates() const { return {states_.begin(), states_.end() - varCount()}; }
    std::vector<double> unknownVars() const { return {states_.end() - varCount(), states_.end()}; }

    /// The states and then all vars, as in Model::withVars(). Valid until the next call.
    std::span<const double> statesAndVars();

    /// For each of those, its range, and its node in solvedModel().
    const std::vector<Range>& stateAndVarBounds() const { return setting_.bounds; }
    NodeIds stateAndVarNodes() const;

    /// How far all states and vars are inside their ranges, in their own sizes; negative outside.
    double clearance();

    /// The coordinates and free parameters for these states, with the parameters as they are.
    Vector positionOf(std::span<const double> states) const;

    /// What a reader should know about how the steady states of this model were defined.
    Warnings assumptions() const;

private:
    /// An evaluator that is bound to the parameters only when it is used.
    struct LazyEvaluator {
        std::optional<Evaluator> evaluator;
        long version = 0;
    };

    /// Compiled when one of the copies of a system first needs it.
    struct JointKernel;

    SteadySystem(const Model& model, const Model& solved, Setting setting, std::vector<FreeParameter> free,
                 Coordinates coordinates);

    void widenBounds();
    std::vector<double> statesInside() const;
    void evaluateEntries();
    Evaluator& bound(LazyEvaluator& lazy, const std::shared_ptr<const Kernel>& kernel);
    Evaluator& derivativeEvaluator(int order);
    const std::shared_ptr<const Kernel>& jointKernel() const;
    void requireDense() const;
    void gatherIndependent(Vector& out) const;

    const Model* model_;
    Setting setting_; ///< With the vars.
    std::vector<FreeParameter> free_;
    Coordinates coordinates_;
    std::shared_ptr<const Model> solved_;
    std::shared_ptr<const SteadySystem> withoutVars_;
    std::shared_ptr<const Tape> rateTape_;
    std::shared_ptr<const Kernel> lawKernel_; ///< Null unless the laws have formulas.
    std::shared_ptr<const Kernel> varKernel_; ///< Null unless some vars are lets.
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
    LazyEvaluator laws_;
    LazyEvaluator vars_;
    std::vector<double> statesAndVars_;
    std::vector<double> perState_;
    std::vector<double> entries_;
    std::vector<double> jointValues_;
    SparseMatrix slopes_;
    std::vector<double> directions_;
};

} // namespace retort
