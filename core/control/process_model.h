#pragma once

#include "control/step_response.h"

#include <complex>

namespace retort {

/// Second order with a zero and dead time: gain (1 + lead s) exp(-deadTime s) / (1 + lag s + shape (lag s)^2).
struct ProcessModel {
    double gain = 1;
    double lag = 1; ///< The sum of the time constants.
    double deadTime = 0;
    double shape = 0; ///< 0 for first order, 1/4 for two equal time constants; above that it oscillates.
    double lead = 0;  ///< Negative for an inverse response.

    static ProcessModel of(const FopdtModel& model) { return {model.gain, model.timeConstant, model.deadTime}; }

    /// The change of the output for a unit step.
    double responseAt(double time) const;

    /// The time constant of the slower mode, or of the envelope of the oscillation.
    double decayTime() const;

    /// The logarithm of the frequency response over the gain. Its imaginary part is the phase, continuous from zero.
    std::complex<double> logResponseAt(double frequency) const;
};

} // namespace retort
