#pragma once

#include "transition/transition.h"

#include <complex>
#include <optional>

namespace retort {

/// Sets the handles so as to hold one position.
struct LocalLaw {
    LawKind kind = LawKind::Hold; ///< Which keeps the handles at the point's values, within their limits or not.
    Vector point;
    Matrix gain;     ///< The LQR's action is -gain times the states' errors. A handle that is not fed back has zeros.
    Matrix costToGo; ///< The solution of Riccati's equation.
    double lyapunovScale = 1; ///< Lin and Sontag's function is the cost to go times this.
};

/// Nothing if no feedback through the handles makes the steady state stable.
std::optional<LocalLaw> designLaw(const Transition& transition, Plant& plant, const Vector& point);

/// The eigenvalues at a law's point without feedback, or with its LQR gain; by falling real part.
std::vector<std::complex<double>> openPoles(Plant& plant, const Vector& point);
std::vector<std::complex<double>> closedPoles(Plant& plant, const LocalLaw& law);

/// One that suits the target's LQR loop, unless the horizon would then hold too few or very many. The target must have
/// a law.
double usualSampleTime(const Transition& transition, int fewestSamples);

/// Applies laws, on one thread, by the model of the plant.
class Controller {
public:
    explicit Controller(const Transition& transition) : handles_(transition.handles), model_(transition.plant) {}

    /// Fills in the handles of a position from its states.
    void act(const LocalLaw& law, Vector& position);

private:
    void findLinSontagAction(const LocalLaw& law, const Vector& position);

    std::vector<TransitionHandle> handles_;
    Plant model_;
    Vector error_;
    Vector action_;
    Vector gradient_;
    Vector rates_;
    Matrix leverage_;
};

} // namespace retort
