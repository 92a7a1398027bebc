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
    std::string parameter; ///< One that is worth varying, over the range that the text gives it.
    Range range;
    bool isClosed = false; ///< Nothing flows in or out, so where it settles depends on where it starts.
    bool hasTotal = false; ///< It has a let `total`, a mass or an enthalpy, which keeps its initial value in a run.
};

/// A seed always gives the same model, and consecutive seeds go round the families: "closed network", "open network",
/// "exothermic reactor", "melting", "quench", "recycle", "neutralisation", "binding", "chemostat", "batch culture",
/// "draining tanks", "fed tanks" and "regrowth". The total of "quench" is not linear in the states.
ProcessModel randomProcessModel(std::uint64_t seed);

/// Tries so many models, or as many as RETORT_RANDOM_MODELS says. Prints each for which `faultOf` gives a text, and
/// returns their number.
int faultsAmongProcessModels(int usualCount, const std::function<std::string(const ProcessModel&)>& faultOf);

} // namespace retort::test
