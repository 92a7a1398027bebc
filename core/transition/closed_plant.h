#pragma once

#include "numerics/integrators/integrator.h"
#include "transition/local_law.h"

namespace retort {

/// Laws are differentiated between points that are this far apart.
inline constexpr double lawNudge = 1e-6;

/// A plant under a law, at one moment.
struct Moment {
    double time = 0;
    Vector position;
    Vector quantities;
    /// Of the rates and then the quantities, along the states and then the law's parameters. May be empty.
    Matrix slopes;
};

/// A plant under one law at a time, as an integrator needs it.
class ClosedPlant final : public OdeSystem {
public:
    /// The laws act by the transition's model, and move `plant`.
    ClosedPlant(const Transition& transition, Plant plant);

    /// `nudged` has the law again for each of its parameters, changed by lawNudge. Both must outlive their use.
    void setLaw(const LocalLaw& law, std::span<const LocalLaw> nudged);

    /// Fills in a moment whose position has the states.
    void complete(Moment& moment, bool withSlopes);

    const Sparsity& sparsity() const override { return sparsity_; }
    bool rates(double time, std::span<const double> states, std::span<double> out) noexcept override;
    void jacobian(double time, std::span<const double> states, std::span<double> entries) noexcept override;

private:
    void moveTo(std::span<const double> states);
    void findSlopes(std::span<const LocalLaw> nudged, Matrix& slopes);

    Plant plant_;
    Controller controller_;
    Sparsity sparsity_;
    const LocalLaw* law_ = nullptr;
    std::span<const LocalLaw> nudged_;
    Vector position_;
    Vector trial_;
    Vector linearisedAt_;
    Vector values_;
    Matrix openSlopes_;
    Matrix closedSlopes_;
};

} // namespace retort
