#include "dynamics/simulation/defect_control.h"

#include <map>

namespace retort {
namespace {

/// The base of a peak is evaluated with all states smaller, and then larger, by this fraction.
constexpr double baseOffset = 0.1;

/// An error may grow by this factor, which the default tolerances leave room for.
constexpr double harmlessGrowth = 10;

/// The tolerance is recomputed when a capacity has changed by this factor.
constexpr double noticedChange = 2;

/// Each probe aims to leave this fraction of the marker's distance from its level, so that one of them falls on the
/// feature whatever its width.
constexpr double probeApproach = 1e-3;

/// The narrowest feature that is sought, relative to the marker's distance at the start of the step. A pole is sought
/// down to the rounding error of its denominator.
constexpr double narrowestFeature = 1e-20;
constexpr int mostProbes = 40;

/// A secant step that leaves more than this fraction of the distance is followed by a bisection.
constexpr double poorReduction = 0.3;

/// Below this fraction of the step, or of the marker's first distance, probes are interpolated linearly.
constexpr double shortestProbeInterval = 1e-6;
constexpr double smallestProbeDistance = 1e-12;

/// A marker that turns back within this fraction of its distance from its level may have touched it.
constexpr double grazingFraction = 0.1;

/// In a large model one formula has many markers, of which only a few are examined. If one of them rejects the step,
/// the shorter step examines the others.
constexpr int mostCrossingsOfFormula = 3;

/// A step is accepted if its tolerance was at most `mostFactorExcess` times what a peak requires. The tolerance relaxes
/// gradually, so that it is still tight when the repeated step reaches the peak.
constexpr double mostFactorExcess = 4;
constexpr double mostFactorGrowth = 1.5;

/// du/dt is a central difference over this fraction of the step to each side, or more if t cannot resolve that.
constexpr double differenceSpan = 1e-5;

/// Times whose relative difference is smaller than this are too close to interpolate between.
constexpr double finestTimeDifference = 1e-11;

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

DefectControl::DefectControl(const Model& model, SwitchedSystem& system)
    : graph_(model.equations().graph), features_(*model.switches().markers), system_(system),
      firstVar_(model.stateCount() - model.equations().varCount()), peaks_(features_, system),
      atStart_(features_.outputCount), atPrevious_(atStart_), atMiddle_(atStart_), atEnd_(atStart_), atProbe_(atStart_),
      states_(model.stateCount()) {}

void DefectControl::restart(double time, std::span<const double> states) {
    system_.markers(time, states, atStart_);
    atPrevious_ = atStart_;
    previousLength_ = 0;
    peaks_.restart();
    factor_ = std::min(factor_, peaks_.factorAt(time, states, atStart_));
}

std::optional<DefectControl::Rejection> DefectControl::inspect(const Integrator& integrator, double from,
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
    neededFactor_ = peaks_.factorAt(to, end, atEnd_);
    std::optional<Rejection> first = needsTighterTolerance() ? std::optional(Rejection{length_}) : std::nullopt;
    crossings_.clear();
    if (mayReachLevels()) {
        interpolate(0.5, states_);
        system_.markers(times_.at(0.5), states_, atMiddle_);
        findCrossings();
    }
    allowedDefects_.clear();
    for (const Crossing& crossing : crossings_) {
        const std::optional<double> fraction = length_ > 0 ? examine(crossing) : std::nullopt;
        if (fraction && (!first || *fraction * length_ < first->length)) {
            first = {*fraction * length_, &features_.markers[crossing.marker]};
        }
    }
    factor_ = std::min(neededFactor_, first ? factor_ : mostFactorGrowth * factor_);
    atStart_.swap(atPrevious_);
    atStart_.swap(atEnd_);
    previousLength_ = length_;
    return first;
}

/// A quick test that clears most steps, from the ends of this step and the previous one. A marker that crosses its
/// level and returns must have been approaching it, so each marker is extrapolated over two steps.
bool DefectControl::mayReachLevels() const {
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

bool DefectControl::hasRadicandTurnedNegative() const {
    return !std::ranges::equal(std::span(atPrevious_).subspan(features_.markers.size()), radicands(),
                               [](double before, double now) { return !(before > 0 && now <= 0); });
}

bool DefectControl::needsTighterTolerance() const {
    return mostFactorExcess * neededFactor_ < factor_;
}

void DefectControl::findCrossings() {
    // The parabola through a marker's three values stays well within this of the middle of their chord.
    const auto reachOf = [this](int i) {
        return 0.5 * std::abs(atEnd_[i] - atStart_[i]) + std::abs(2 * atMiddle_[i] - atStart_[i] - atEnd_[i]);
    };
    for (int i = 0; i < features_.firstOfTables; ++i) {
        if (0.5 * std::abs(atStart_[i] + atEnd_[i]) < reachOf(i)) [[unlikely]] {
            addCrossings(i, 0);
        }
    }
    for (int i = features_.firstOfTables; i < sizeOf(features_.markers); ++i) {
        const std::vector<double>& levels = features_.levels[features_.markers[i].table];
        const double centre = 0.5 * (atStart_[i] + atEnd_[i]);
        for (auto level = std::ranges::lower_bound(levels, centre - reachOf(i));
             level != levels.end() && *level <= centre + reachOf(i); ++level) {
            addCrossings(i, *level);
        }
    }
    if (sizeOf(crossings_) > mostCrossingsOfFormula) {
        keepFewOfEachFormula();
    }
}

void DefectControl::addCrossings(int marker, double level) {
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
        crossings_.push_back({marker, level, middle < 0 ? 0.5 : 1});
    } else if (vertex > 0 && vertex < 1 && 1 + 0.5 * slope * vertex < grazingFraction * std::min(1.0, end)) {
        crossings_.push_back({marker, level, vertex});
    }
}

/// Keeps the markers that have moved the most, since others may only flicker about their level.
void DefectControl::keepFewOfEachFormula() {
    std::ranges::stable_sort(crossings_, std::greater(), [this](const Crossing& crossing) {
        const double move = std::abs(atEnd_[crossing.marker] - atStart_[crossing.marker]);
        return std::pair(std::isnan(move) ? 0 : move, crossing.marker);
    });
    std::map<int, std::vector<int>> markersOfFormula;
    std::vector<Crossing> kept;
    for (const Crossing& crossing : crossings_) {
        std::vector<int>& markers = markersOfFormula[graph_.origin(features_.markers[crossing.marker].user).begin];
        if (sizeOf(markers) < mostCrossingsOfFormula && (markers.empty() || markers.back() != crossing.marker)) {
            markers.push_back(crossing.marker);
        }
        if (markers.back() == crossing.marker) {
            kept.push_back(crossing);
        }
    }
    crossings_ = std::move(kept);
}

/// The fraction of the step at which the defect near a crossing is too large, if it is anywhere.
std::optional<double> DefectControl::examine(const Crossing& crossing) {
    Probe near{0, {startStates_.begin(), startStates_.end()}, atStart_[crossing.marker] - crossing.level};
    Probe far = probeAt(crossing.fraction, crossing);
    if (!(far.distance / near.distance < 0)) {
        return hasLargeDefect(far) ? std::optional(far.fraction) : std::nullopt;
    }
    const bool isPole = features_.markers[crossing.marker].isDenominator;
    const double nearest = isPole ? 0 : narrowestFeature * std::abs(near.distance);
    std::optional<double> rejectedAt;
    bool bisects = false;
    for (int probes = 0; probes < mostProbes && std::abs(near.distance) > nearest && !rejectedAt; ++probes) {
        const double bySecant = (1 - probeApproach) / (1 - far.distance / near.distance);
        Probe probe = probeBetween(near, far, bisects ? 0.5 : bySecant, crossing);
        if (probe.distance == 0 || probe.distance == near.distance || probe.distance == far.distance ||
            std::isnan(probe.distance)) {
            break;
        }
        rejectedAt = hasLargeDefect(probe) ? std::optional(probe.fraction) : std::nullopt;
        Probe& replaced = probe.distance / near.distance > 0 ? near : far;
        bisects = !bisects && probe.distance / replaced.distance > poorReduction;
        replaced = std::move(probe);
    }
    return rejectedAt;
}

DefectControl::Probe DefectControl::probeAt(double fraction, const Crossing& crossing) {
    Probe probe{fraction, states_};
    interpolate(fraction, probe.states);
    measure(probe, crossing);
    return probe;
}

/// Close together, the straight line between two points is as good as the interpolant, and it resolves a state near
/// zero far more finely than time can.
DefectControl::Probe DefectControl::probeBetween(const Probe& near, const Probe& far, double part,
                                                 const Crossing& crossing) {
    const double fraction = std::lerp(near.fraction, far.fraction, part);
    if (far.fraction - near.fraction > shortestProbeInterval && isResolvedInTime(fraction - near.fraction)) {
        Probe probe = probeAt(fraction, crossing);
        if (std::abs(probe.distance) > smallestProbeDistance * std::abs(atStart_[crossing.marker] - crossing.level)) {
            return probe;
        }
    }
    Probe probe{fraction, near.states};
    for (int i = 0; i < sizeOf(states_); ++i) {
        probe.states[i] += part * (far.states[i] - near.states[i]);
    }
    measure(probe, crossing);
    return probe;
}

void DefectControl::measure(Probe& probe, const Crossing& crossing) {
    system_.markers(times_.at(probe.fraction), probe.states, atProbe_);
    probe.distance = atProbe_[crossing.marker] - crossing.level;
    neededFactor_ = std::min(neededFactor_, peaks_.factorAt(times_.at(probe.fraction), probe.states, atProbe_));
}

bool DefectControl::isResolvedInTime(double fractions) const {
    return fractions * times_.width() > finestTimeDifference * std::abs(times_.high);
}

void DefectControl::interpolate(double fraction, std::span<double> out) const {
    if (isResolvedInTime(1)) {
        integrator_->interpolate(fraction < 1 ? times_.at(fraction) : times_.high, out);
        return;
    }
    const std::span<const double> end = integrator_->states();
    for (int i = 0; i < sizeOf(out); ++i) {
        out[i] = startStates_[i] + fraction * (end[i] - startStates_[i]);
    }
}

/// The defect f - du/dt of an accurate step is within (1/h + |J|) times the errors of the states.
bool DefectControl::hasLargeDefect(const Probe& probe) {
    if (needsTighterTolerance()) {
        return true;
    }
    const int count = sizeOf(states_);
    std::vector<double> defects(count);
    if (!system_.rates(times_.at(probe.fraction), probe.states, defects)) {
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
        std::vector<double> jacobian(system_.sparsity().entryCount());
        system_.jacobian(times_.low, startStates_, jacobian);
        system_.sparsity().forEachEntry([&](int entry, int row, int column) {
            allowedDefects_[row] += std::isfinite(jacobian[entry]) ? std::abs(jacobian[entry]) * errors[column] : 0;
        });
    }
    const double span = std::max(differenceSpan, 0.1 * finestTimeDifference * times_.high / length_);
    const Range fractions{std::max(0.0, probe.fraction - span), std::min(1.0, probe.fraction + span)};
    std::vector<double> later(count);
    interpolate(fractions.low, states_);
    interpolate(fractions.high, later);
    for (int i = 0; i < count; ++i) {
        const double slope = i < firstVar_ ? (later[i] - states_[i]) / (fractions.width() * length_) : 0;
        // The difference quotient carries the rounding error of the two times.
        const double rounding =
            isResolvedInTime(1) ? 4 * machineEpsilon * times_.high / (fractions.width() * length_) : 0;
        if (std::abs(defects[i] - slope) > allowedDefects_[i] + rounding * std::abs(slope)) {
            return true;
        }
    }
    return false;
}

} // namespace retort
