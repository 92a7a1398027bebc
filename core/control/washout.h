#pragma once

#include "model/editing/model_draft.h"

namespace retort {

/// handle = bias - (linear y + quadratic y^2 + cubic y^3), where y is the measurement less its slow part, or in static
/// feedback less a setpoint.
struct WashoutLaw {
    int handle = 0;   ///< A parameter, whose value is the bias.
    int measured = 0; ///< An output.
    double rate = 1;
    std::optional<double> setpoint; ///< With it, the feedback is static.
    double linear = 0;
    double quadratic = 0;
    double cubic = 0;
};

/// Returns the name that the cubic gain got.
std::string addWashout(ModelDraft& draft, const Model& model, const Setting& setting, const WashoutLaw& law);

/// A linear gain that puts a pair of eigenvalues on the imaginary axis.
struct HopfGain {
    double gain = 0;
    double frequency = 0;
    bool isOtherwiseStable = false;
};

/// All of them for the steady state `setting.initial`: first those that leave the other eigenvalues stable, and the
/// smaller first.
std::vector<HopfGain> gainsForHopf(const Model& model, const Setting& setting, const WashoutLaw& law);

} // namespace retort
