#pragma once

#include "transition/transition.h"

#include <complex>

namespace retort {

/// A feedback law that holds the plant at one steady point.
struct LocalLaw {
    LawKind kind = LawKind::Hold; ///< Hold keeps the inputs at the point's values, even beyond their limits.
    Vector point;
    Matrix gain;              ///< The LQR action is -gain times the state error; zero for an input without feedback.
    Matrix costToGo;          ///< The solution P of the Riccati equation.
    double lyapunovScale = 1; ///< The Lin-Sontag law uses V = lyapunovScale e' P e.
};

/// Designs the law at a steady point; nothing if the point is not stabilisable.
std::optional<LocalLaw> designLaw(const Transition& transition, Plant& plant, const Vector& point);

/// The law at the target, which must be stabilisable.
LocalLaw targetLaw(const Transition& transition);

/// The eigenvalues at a law's point without feedback, or with its LQR gain; by falling real part.
std::vector<std::complex<double>> openPoles(Plant& plant, const Vector& point);
std::vector<std::complex<double>> closedPoles(Plant& plant, const LocalLaw& law);

/// A sample time that suits the LQR loop at the target, which must have a law. The horizon holds up to 2000 samples.
double usualSampleTime(const Transition& transition, int fewestSamples);

/// Evaluates laws with the transition's model, on one thread.
class Controller {
public:
    explicit Controller(const Transition& transition) : inputs_(transition.inputs), model_(transition.plant) {}

    /// Fills in the inputs of a position from its states.
    void act(const LocalLaw& law, Vector& position);

private:
    void findLinSontagAction(const LocalLaw& law, const Vector& position);

    std::vector<TransitionInput> inputs_;
    Plant model_;
    Vector error_;
    Vector action_;
    Vector gradient_;
    Vector rates_;
    Matrix inputJacobian_;
};

} // namespace retort
