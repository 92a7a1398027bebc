#include "estimation/gain_law.h"

#include <numeric>

namespace retort {
namespace {

/// A sensor is slow if it is read this many times more rarely than the fastest.
constexpr double slowness = 4;

} // namespace

std::unique_ptr<GainLaw> gainLawOf(const ObservedModel& observed, const EstimatorDesign& design,
                                   const std::vector<double>& spacings) {
    if (!isObserver(design.method)) {
        return nullptr;
    }
    const auto make = design.method == EstimatorMethod::Luenberger ? makeLuenberger : makeChainObserver;
    std::vector<int> all(observed.sensorCount());
    std::iota(all.begin(), all.end(), 0);
    std::vector<int> fast = all;
    std::erase_if(fast, [&](int sensor) {
        return !spacings.empty() && spacings[sensor] > slowness * std::ranges::min(spacings);
    });
    try {
        return make(observed, design, fast);
    } catch (const Unsuitable&) {
        if (fast == all) {
            throw;
        }
    }
    return make(observed, design, all);
}

} // namespace retort
