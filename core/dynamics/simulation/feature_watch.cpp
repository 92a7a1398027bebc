#include "dynamics/simulation/feature_watch.h"

#include <map>

namespace retort {
namespace {

/// Each probe aims to leave this share of the marker's distance from its level, so that one of them falls on the
/// feature whatever its width.
constexpr double probeApproach = 1e-3;

/// The narrowest feature that is looked for, as a share of the marker's distance at the start of the step. A pole is
/// looked for down to the rounding of its denominator.
constexpr double narrowestFeature = 1e-20;
constexpr int mostProbes = 40;

/// A marker that turns back within this share of its distance from its level may have touched it.
constexpr double grazingShare = 0.1;

/// In a large model one formula has many markers. If any of them was leapt over, the step is shortened, and the others
/// get their turn.
constexpr int mostSuspectsOfFormula = 3;

/// A step stands if its tolerance was at most so many times that which a capacity asks for. The tolerance comes back
/// gradually, so that it is still tight when a step that was taken again has reached the peak.
constexpr double mostFactorExcess = 4;
constexpr double mostFactorGrowth = 1.5;

/// The interpolant's slope is a difference over this share of the step, to each side, or what time can resolve.
constexpr double slopeSpan = 1e-5;

/// Times that differ by less than this share are too coarse to interpolate at.
constexpr double finestTimeShare = 1e-11;

} // namespace

FeatureWatch::FeatureWatch(const Model& model, HeldSystem& system)
    : graph_(model.equations().graph), features_(*model.switches().markers), system_(system),
      firstVar_(model.stateCount() - model.equations().varCount()), capacities_(features_, system),
      atStart_(features_.outputCount), atPrevious_(atStart_), atMiddle_(atStart_), atEnd_(atStart_), atProbe_(atStart_),
      states_(model.stateCount()) {}

void FeatureWatch::restart(double time, std::span<const double> states) {
    system_.markers(time, states, atStart_);
    atPrevious_ = atStart_;
    previousLength_ = 0;
    capacities_.restart();
    factor_ = std::min(factor_, capacities_.factorAt(time, states, atStart_));
}

std::optional<FeatureWatch::Leap> FeatureWatch::inspect(const Integrator& integrator, double from,
                                                        std::span<const double> startStates, double to,
                                                        const Tolerances& tolerances) {
    if (atStart_.empty()) {
        return std::nullopt;
    }
    integrator_ = &integrator;
    tolerances_ = &tolerances;
    startStates_ = startStates;
    times_ = {from, to};
    length_ = isResolvedInTime(1) ? to - from : integrator.lastStep();
    if (!isResolvedInTime(1) && to < integrator.time()) {
        return std::nullopt;
    }
    std::span<const double> end = integrator.states();
    if (to < integrator.time()) {
        interpolate(1, states_);
        end = states_;
    }
    system_.markers(to, end, atEnd_);
    neededFactor_ = capacities_.factorAt(to, end, atEnd_);
    std::optional<Leap> first = needsTighterTolerance() ? std::optional(Leap{length_}) : std::nullopt;
    suspects_.clear();
    if (mayReachLevels()) {
        interpolate(0.5, states_);
        system_.markers(times_.at(0.5), states_, atMiddle_);
        findSuspects();
    }
    allowedDefects_.clear();
    for (const Suspect& suspect : suspects_) {
        const std::optional<double> share = length_ > 0 ? examine(suspect) : std::nullopt;
        if (share && (!first || *share * length_ < first->length)) {
            first = {*share * length_, &features_.markers[suspect.marker]};
        }
    }
    factor_ = std::min(neededFactor_, first ? factor_ : mostFactorGrowth * factor_);
    atStart_.swap(atPrevious_);
    atStart_.swap(atEnd_);
    previousLength_ = length_;
    return first;
}

/// Most steps are far from every level, which the ends of this step and the one before show. A marker that passes its
/// level and comes back was heading for it at least as fast as it then moved.
bool FeatureWatch::mayReachLevels() const {
    if (!(previousLength_ > 0) || features_.firstOfTables < sizeOf(features_.markers)) {
        return true;
    }
    const double stepsAhead = 2 * length_ / previousLength_;
    int reaching = 0;
    for (int i = 0; i < features_.firstOfTables; ++i) {
        const double ahead = atStart_[i] + stepsAhead * (atStart_[i] - atPrevious_[i]);
        const bool isNegative = atStart_[i] < 0;
        reaching += static_cast<int>((atEnd_[i] < 0) != isNegative) + static_cast<int>((ahead < 0) != isNegative);
    }
    return reaching > 0;
}

bool FeatureWatch::hasRadicandTurnedNegative() const {
    return !std::ranges::equal(std::span(atPrevious_).subspan(features_.markers.size()), radicands(),
                               [](double before, double now) { return !(before > 0 && now <= 0); });
}

bool FeatureWatch::needsTighterTolerance() const {
    return mostFactorExcess * neededFactor_ < factor_;
}

void FeatureWatch::findSuspects() {
    // The parabola through a marker's three values stays well within this of the middle of their chord.
    const auto reachOf = [this](int i) {
        return 0.5 * std::abs(atEnd_[i] - atStart_[i]) + std::abs(2 * atMiddle_[i] - atStart_[i] - atEnd_[i]);
    };
    for (int i = 0; i < features_.firstOfTables; ++i) {
        if (0.5 * std::abs(atStart_[i] + atEnd_[i]) < reachOf(i)) [[unlikely]] {
            addSuspects(i, 0);
        }
    }
    for (int i = features_.firstOfTables; i < sizeOf(features_.markers); ++i) {
        const std::vector<double>& levels = features_.levels[features_.markers[i].table];
        const double centre = 0.5 * (atStart_[i] + atEnd_[i]);
        for (auto level = std::ranges::lower_bound(levels, centre - reachOf(i));
             level != levels.end() && *level <= centre + reachOf(i); ++level) {
            addSuspects(i, *level);
        }
    }
    if (sizeOf(suspects_) > mostSuspectsOfFormula) {
        keepFewOfEachFormula();
    }
}

void FeatureWatch::addSuspects(int marker, double level) {
    if (atStart_[marker] == level) {
        return;
    }
    // In units of the distance at the start, the parabola is 1 + slope s + curvature s^2.
    const double middle = (atMiddle_[marker] - level) / (atStart_[marker] - level);
    const double end = (atEnd_[marker] - level) / (atStart_[marker] - level);
    const double curvature = 2 * (1 + end - 2 * middle);
    const double slope = end - 1 - curvature;
    const double vertex = -0.5 * slope / curvature;
    if (middle < 0 || end < 0) {
        suspects_.push_back({marker, level, middle < 0 ? 0.5 : 1});
    } else if (vertex > 0 && vertex < 1 && 1 + 0.5 * slope * vertex < grazingShare * std::min(1.0, end)) {
        suspects_.push_back({marker, level, vertex});
    }
}

/// Keeps the markers that have moved the most, since others may only flicker about their level.
void FeatureWatch::keepFewOfEachFormula() {
    std::ranges::stable_sort(suspects_, std::greater(), [this](const Suspect& suspect) {
        const double move = std::abs(atEnd_[suspect.marker] - atStart_[suspect.marker]);
        return std::pair(std::isnan(move) ? 0 : move, suspect.marker);
    });
    std::map<int, std::vector<int>> markersOfFormula;
    std::vector<Suspect> kept;
    for (const Suspect& suspect : suspects_) {
        std::vector<int>& markers = markersOfFormula[graph_.origin(features_.markers[suspect.marker].user).begin];
        if (sizeOf(markers) < mostSuspectsOfFormula && (markers.empty() || markers.back() != suspect.marker)) {
            markers.push_back(suspect.marker);
        }
        if (markers.back() == suspect.marker) {
            kept.push_back(suspect);
        }
    }
    suspects_ = std::move(kept);
}

/// The share of the step at which the rates have something that it missed, if they do.
std::optional<double> FeatureWatch::examine(const Suspect& suspect) {
    Probe near{0, {startStates_.begin(), startStates_.end()}, atStart_[suspect.marker] - suspect.level};
    Probe far = probeAt(suspect.share, suspect);
    if (!(far.distance / near.distance < 0)) {
        return isMissed(far) ? std::optional(far.share) : std::nullopt;
    }
    const bool isPole = features_.markers[suspect.marker].isDenominator;
    const double nearest = isPole ? 0 : narrowestFeature * std::abs(near.distance);
    std::optional<double> missed;
    bool bisects = false;
    for (int probes = 0; probes < mostProbes && std::abs(near.distance) > nearest && !missed; ++probes) {
        const double bySecant = (1 - probeApproach) / (1 - far.distance / near.distance);
        Probe probe = probeBetween(near, far, bisects ? 0.5 : bySecant, suspect);
        if (probe.distance == 0 || probe.distance == near.distance || probe.distance == far.distance ||
            std::isnan(probe.distance)) {
            break;
        }
        missed = isMissed(probe) ? std::optional(probe.share) : std::nullopt;
        Probe& replaced = probe.distance / near.distance > 0 ? near : far;
        bisects = !bisects && probe.distance / replaced.distance > 0.3;
        replaced = std::move(probe);
    }
    return missed;
}

FeatureWatch::Probe FeatureWatch::probeAt(double share, const Suspect& suspect) {
    Probe probe{share, states_};
    interpolate(share, probe.states);
    measure(probe, suspect);
    return probe;
}

/// Close together, the straight line between two points is as good as the interpolant, and it resolves a state near
/// zero far more finely than time can.
FeatureWatch::Probe FeatureWatch::probeBetween(const Probe& near, const Probe& far, double part,
                                               const Suspect& suspect) {
    const double share = std::lerp(near.share, far.share, part);
    if (far.share - near.share > 1e-6 && isResolvedInTime(share - near.share)) {
        Probe probe = probeAt(share, suspect);
        if (std::abs(probe.distance) > 1e-12 * std::abs(atStart_[suspect.marker] - suspect.level)) {
            return probe;
        }
    }
    Probe probe{share, near.states};
    for (int i = 0; i < sizeOf(states_); ++i) {
        probe.states[i] += part * (far.states[i] - near.states[i]);
    }
    measure(probe, suspect);
    return probe;
}

void FeatureWatch::measure(Probe& probe, const Suspect& suspect) {
    system_.markers(times_.at(probe.share), probe.states, atProbe_);
    probe.distance = atProbe_[suspect.marker] - suspect.level;
    neededFactor_ = std::min(neededFactor_, capacities_.factorAt(times_.at(probe.share), probe.states, atProbe_));
}

bool FeatureWatch::isResolvedInTime(double shares) const {
    return shares * times_.width() > finestTimeShare * std::abs(times_.high);
}

void FeatureWatch::interpolate(double share, std::span<double> out) const {
    if (isResolvedInTime(1)) {
        integrator_->interpolate(share < 1 ? times_.at(share) : times_.high, out);
        return;
    }
    const std::span<const double> end = integrator_->states();
    for (int i = 0; i < sizeOf(out); ++i) {
        out[i] = startStates_[i] + share * (end[i] - startStates_[i]);
    }
}

/// The defect f - dx/dt of a sound step is within (1/h + |J|) times the errors of the states.
bool FeatureWatch::isMissed(const Probe& probe) {
    if (needsTighterTolerance()) {
        return true;
    }
    const int count = sizeOf(states_);
    std::vector<double> defects(count);
    if (!system_.rates(times_.at(probe.share), probe.states, defects)) {
        system_.takeUndefinedPoint();
        return false;
    }
    if (allowedDefects_.empty()) {
        std::vector<double> errors(count);
        for (int i = 0; i < count; ++i) {
            const double size = std::max(std::abs(startStates_[i]), std::abs(integrator_->states()[i]));
            errors[i] = tolerances_->worstError() * tolerances_->of(i, size);
            allowedDefects_.push_back(i < firstVar_ ? errors[i] / length_ : 0);
        }
        std::vector<double> slopes(system_.sparsity().entryCount());
        system_.jacobian(times_.low, startStates_, slopes);
        system_.sparsity().forEachEntry([&](int entry, int row, int column) {
            allowedDefects_[row] += std::isfinite(slopes[entry]) ? std::abs(slopes[entry]) * errors[column] : 0;
        });
    }
    const double span = std::max(slopeSpan, 0.1 * finestTimeShare * times_.high / length_);
    const Range shares{std::max(0.0, probe.share - span), std::min(1.0, probe.share + span)};
    std::vector<double> later(count);
    interpolate(shares.low, states_);
    interpolate(shares.high, later);
    for (int i = 0; i < count; ++i) {
        const double slope = i < firstVar_ ? (later[i] - states_[i]) / (shares.width() * length_) : 0;
        // The difference has the rounding of the two times.
        const double rounding = isResolvedInTime(1) ? 4 * machineEpsilon * times_.high / (shares.width() * length_) : 0;
        if (std::abs(defects[i] - slope) > allowedDefects_[i] + rounding * std::abs(slope)) {
            return true;
        }
    }
    return false;
}

} // namespace retort
