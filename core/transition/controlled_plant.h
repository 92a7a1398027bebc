#pragma once

#include "numerics/integrators/integrator.h"
#include "transition/local_law.h"

namespace retort {

/// The step of the finite differences of a law with respect to its parameters.
inline constexpr double lawPerturbation = 1e-6;

/// The plant under a control law, at one time.
struct PlantSample {
    double time = 0;
    Vector position;
    Vector quantities;
    /// The derivatives of the rates and quantities with respect to the states and the law's parameters. May be empty.
    Matrix jacobian;
};

/// The differential equations of a plant under one control law at a time.
class ControlledPlant final : public OdeSystem {
public:
    /// The laws are computed from the transition's model, and act on `plant`, which may differ from it.
    ControlledPlant(const Transition& transition, Plant plant);

    /// `perturbed` holds the law with each of its parameters changed by lawPerturbation. Both must outlive their use.
    void setLaw(const LocalLaw& law, std::span<const LocalLaw> perturbed);

    /// Fills in the inputs and the quantities of a sample whose states are set.
    void complete(PlantSample& sample, bool withJacobian);

    const Sparsity& sparsity() const override { return sparsity_; }
    bool rates(double time, std::span<const double> states, std::span<double> out) noexcept override;
    void jacobian(double time, std::span<const double> states, std::span<double> entries) noexcept override;

private:
    void moveTo(std::span<const double> states);
    void findJacobian(std::span<const LocalLaw> perturbed, Matrix& jacobian);

    Plant plant_;
    Controller controller_;
    Sparsity sparsity_;
    const LocalLaw* law_ = nullptr;
    std::span<const LocalLaw> perturbed_;
    Vector position_;
    Vector trial_;
    Vector linearisedAt_;
    Vector values_;
    Matrix openJacobian_;
    Matrix closedJacobian_;
};

} // namespace retort
