#pragma once

#include "support/basics.h"

#include <cstdint>
#include <functional>
#include <string>

namespace retort::test {

/// An ordinary process model in random units. Its states have physical ranges, and its rates do not depend on time.
struct ProcessModel {
    std::string family;
    std::string text;
    double until = 1;      ///< Long enough for the main transient. A slow mode may not have settled by then.
    std::string parameter; ///< A parameter for diagrams, with the range that the text gives it.
    Range range;
    bool isClosed = false; ///< It is a closed system, whose steady state depends on the initial values.
    bool hasTotal = false; ///< It has an output `total`, a mass or an enthalpy, which is conserved.
};

/// A seed always gives the same model, and consecutive seeds go round the families: "closed network", "open network",
/// "exothermic reactor", "melting", "quench", "recycle", "neutralisation", "binding", "chemostat", "batch culture",
/// "draining tanks", "fed tanks" and "regrowth". The total of "quench" is not linear in the states.
ProcessModel randomProcessModel(std::uint64_t seed);

/// Checks `usualCount` models, or as many as RETORT_RANDOM_MODELS says. Prints each model for which `faultOf` returns a
/// text, and returns their number.
int faultsAmongProcessModels(int usualCount, const std::function<std::string(const ProcessModel&)>& faultOf);

} // namespace retort::test
