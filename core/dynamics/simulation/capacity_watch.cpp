#include "dynamics/simulation/capacity_watch.h"

namespace retort {
namespace {

/// The sides of a peak are looked for with all states this share smaller and larger.
constexpr double sideShare = 0.1;

/// An error may grow by this factor, which the default tolerances leave room for.
constexpr double harmlessGrowth = 10;

/// The factor holds until a capacity has changed this many times.
constexpr double noticedChange = 2;

} // namespace

CapacityWatch::CapacityWatch(const FeatureMarkers& features, HeldSystem& system) : system_(system) {
    for (int i = 0; i < sizeOf(features.markers); ++i) {
        if (features.markers[i].mayPeak) {
            capacities_.push_back(i);
        }
    }
    known_.assign(capacities_.size(), notANumber);
    beside_.fill(std::vector<double>(capacities_.empty() ? 0 : features.outputCount));
}

double CapacityWatch::factorAt(double time, std::span<const double> states, std::span<const double> markers) {
    const auto isAsKnown = [&markers](int marker, double known) {
        const double size = std::abs(markers[marker]);
        return size <= noticedChange * known && known <= noticedChange * size;
    };
    if (std::ranges::equal(capacities_, known_, isAsKnown)) {
        return factor_;
    }
    scaled_.resize(states.size());
    for (const int side : {0, 1}) {
        const double scale = side == 0 ? 1 - sideShare : 1 + sideShare;
        std::ranges::transform(states, scaled_.begin(), [scale](double state) { return scale * state; });
        system_.markers(time, scaled_, beside_.at(side));
    }
    factor_ = 1;
    for (int i = 0; i < sizeOf(capacities_); ++i) {
        const int marker = capacities_[i];
        known_[i] = std::abs(markers[marker]);
        const double base = std::max(std::abs(beside_[0][marker]), std::abs(beside_[1][marker]));
        if (const double factor = harmlessGrowth * base / known_[i]; factor > 0 && factor < factor_) {
            factor_ = factor;
        }
    }
    return factor_;
}

} // namespace retort
