#include "dynamics/simulation/peak_tolerance.h"

namespace retort {
namespace {

/// The base of a peak is evaluated with all states smaller, and then larger, by this fraction.
constexpr double baseOffset = 0.1;

/// An error may grow by this factor, which the default tolerances leave room for.
constexpr double harmlessGrowth = 10;

/// The tolerance is recomputed when a capacity has changed by this factor.
constexpr double noticedChange = 2;

} // namespace

PeakTolerance::PeakTolerance(const FeatureMarkers& features, SwitchedSystem& system) : system_(system) {
    for (int i = 0; i < sizeOf(features.markers); ++i) {
        if (features.markers[i].mayPeak) {
            capacities_.push_back(i);
        }
    }
    known_.assign(capacities_.size(), notANumber);
    atBase_.fill(std::vector<double>(capacities_.empty() ? 0 : features.outputCount));
}

double PeakTolerance::factorAt(double time, std::span<const double> states, std::span<const double> markers) {
    const auto isUnchanged = [&markers](int marker, double known) {
        const double size = std::abs(markers[marker]);
        return size <= noticedChange * known && known <= noticedChange * size;
    };
    if (std::ranges::equal(capacities_, known_, isUnchanged)) {
        return factor_;
    }
    scaled_.resize(states.size());
    for (const int side : {0, 1}) {
        const double scale = side == 0 ? 1 - baseOffset : 1 + baseOffset;
        std::ranges::transform(states, scaled_.begin(), [scale](double state) { return scale * state; });
        system_.markers(time, scaled_, atBase_.at(side));
    }
    factor_ = 1;
    for (int i = 0; i < sizeOf(capacities_); ++i) {
        const int marker = capacities_[i];
        known_[i] = std::abs(markers[marker]);
        const double base = std::max(std::abs(atBase_[0][marker]), std::abs(atBase_[1][marker]));
        if (const double factor = harmlessGrowth * base / known_[i]; factor > 0 && factor < factor_) {
            factor_ = factor;
        }
    }
    return factor_;
}

} // namespace retort
