#pragma once

#include "model/evaluation/switches.h"

#include <mutex>

namespace retort {

/// The numbers with which a model is run.
struct Setting {
    std::vector<double> parameters;
    std::vector<double> initial;
    std::vector<Range> bounds;    ///< The range of each state; unbounded where none is given.
    std::vector<int> givenStates; ///< The states whose initial values were given by name, in place of their formulas.

    /// The scale of a state: the smaller of its nonzero initial value and the width of its range, or else 1.
    double typicalSize(int state) const;

    bool operator==(const Setting&) const = default;
};

/// A compiled model. It is immutable and may be shared between threads.
class Model : public std::enable_shared_from_this<Model> {
public:
    /// Throws InputError.
    static std::shared_ptr<const Model> compile(const ModelSource& source);

    explicit Model(Equations equations, std::shared_ptr<const Model> withVars = nullptr);

    /// Model::compile solves the balances of a dynamic model for its algebraic unknowns (`var`), so that every method
    /// sees ordinary differential equations. This is the model as it was written, for simulation and reconciliation. It
    /// has the same outputs and parameters, and the algebraic unknowns are among its states.
    const Model& withVars() const { return withVars_ ? *withVars_ : *this; }

    /// Converts a setting of this model to one of withVars().
    Setting settingWithVars(const Setting& own) const;

    const Equations& equations() const { return equations_; }
    const std::vector<Parameter>& parameters() const { return equations_.parameters; }
    const std::vector<State>& states() const { return equations_.states; }
    const std::vector<Profile>& profiles() const { return equations_.profiles; }
    int stateCount() const { return sizeOf(equations_.states); }
    bool dependsOnTime() const;

    /// What a run can report: the states, then the algebraic variables, then the time-varying parameters.
    const std::vector<Variable>& outputs() const { return outputs_; }

    /// The names to which `setting` and compilation can give a value: parameters, states and constants.
    std::vector<std::string> settableNames() const;

    /// The names to which data can give values: parameters and states.
    std::vector<std::string> inputNames() const;

    /// The model's own values, except where `changes` names a parameter or a state; its other names are ignored. Throws
    /// InputError if an initial value or a range is not usable.
    Setting setting(const NamedValues& changes = {}) const;

    /// The setting with another value of one parameter. The ranges and the initial values follow it.
    Setting withParameter(Setting setting, int parameter, double value) const;

    /// For each state, whether its initial value in the setting is that of its formula, and so follows the parameters.
    std::vector<bool> followsFormula(const Setting& setting) const;

    /// The ranges of the states at these parameter values.
    std::vector<Range> boundsAt(std::span<const double> parameters) const;

    const VectorField& vectorField() const { return vectorField_; }
    const Sparsity& sparsity() const { return vectorField_.jacobianNodes.sparsity; }
    const Switches& switches() const { return switches_; }
    const std::shared_ptr<const Kernel>& outputKernel() const { return outputKernel_; }

    /// The directional derivative of the rates of order 1, 2 or 3. Its directions are the extra inputs, one after the
    /// other; each has a component for every state and then for every parameter. It is compiled on first use.
    std::shared_ptr<const Kernel> derivativeKernel(int order) const;

private:
    Equations equations_;
    std::shared_ptr<const Model> withVars_;
    VectorField vectorField_;
    Switches switches_;
    std::vector<Variable> outputs_;
    std::shared_ptr<const Kernel> outputKernel_;
    mutable std::array<std::once_flag, 3> derivativeIsCompiled_;
    mutable std::array<std::shared_ptr<const Kernel>, 3> derivativeKernels_;
};

/// Every output of the model at these states. Without `vars`, those follow from the states.
std::vector<double> outputsAt(const Model& model, std::span<const double> parameters, std::span<const double> states,
                              std::span<const double> vars = {});

} // namespace retort
