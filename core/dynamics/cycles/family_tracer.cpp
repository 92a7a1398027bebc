#include "dynamics/cycles/family_tracer.h"

#include "dynamics/steady/steady_solver.h"

#include <utility>

namespace retort {
namespace {

// Lengths are in the cycle's scale.
constexpr double birthSize = 2e-3;
constexpr double longestFamilyStep = 0.05;
constexpr double shortestStep = 1e-8;
/// Steps are not shortened below this for the sake of the multipliers alone.
constexpr double shortestWatchedStep = 5e-4;
constexpr double smallestCosine = 0.9;
constexpr double mostRefinement = 8;
/// How far the extremes of a state may move in a step, so that envelopes are drawn smoothly.
constexpr double largestEnvelopeStep = 0.05;

double meanSize(const PeriodicFunction& function, const Vector& scale) {
    return std::sqrt(function.meanProduct(function, scale));
}

bool isBetween(double value, const CycleStation& a, const CycleStation& b) {
    return (a.cycle.parameter - value) * (b.cycle.parameter - value) < 0;
}

/// The step that takes a shrinking cycle, or a doubled one that is closing up, to its end; infinite if it is not.
double distanceToCollapse(const CycleStation& station, const CycleScale& scale) {
    const PeriodicFunction gap = halfPeriodChange(station.cycle.orbit);
    const double rate = gap.meanProduct(halfPeriodChange(station.tangent.orbit), scale.states);
    return rate < 0 ? gap.meanProduct(gap, scale.states) / -rate : infinity;
}

/// Marks the folds that no multiplier showed, as on a very stiff canard: one at each turn of the parameter that stands
/// out by more than `prominence` and has no fold yet.
void markProminentTurns(std::vector<CycleStation>& stations, double prominence) {
    const auto parameterAt = [&stations](int i) { return stations[i].cycle.parameter; };
    int extreme = 0;
    double heading = 0;
    for (int i = 1; i < sizeOf(stations); ++i) {
        const double change = parameterAt(i) - parameterAt(extreme);
        if (heading * change > 0) {
            extreme = i;
        } else if (std::abs(change) > prominence) {
            int first = extreme;
            while (first > 0 && std::abs(parameterAt(first) - parameterAt(extreme)) <= prominence) {
                --first;
            }
            const bool isMarked =
                std::any_of(stations.begin() + first, stations.begin() + i, [](const CycleStation& station) {
                    return station.type == PointType::CycleFold || station.type == PointType::CycleBranch;
                });
            if (heading != 0 && !isMarked) {
                stations[extreme].type = PointType::CycleFold;
            }
            heading = change;
            extreme = i;
        }
    }
}

} // namespace

FamilyTracer::FamilyTracer(SteadySystem& system, const CurveScaling& scaling, std::vector<Vector> folds,
                           std::vector<double> at, const Monitor& monitor)
    : system_(system), scaling_(scaling), folds_(std::move(folds)), at_(std::move(at)), monitor_(monitor),
      range_(system.bounds().back()), collocation_(system) {
    std::ranges::sort(at_);
    at_.erase(std::unique(at_.begin(), at_.end()), at_.end());
}

CycleScale FamilyTracer::scaleOf(const Cycle& cycle) const {
    Vector centre(system_.size() + 1);
    centre << cycle.orbit.nodes.rowwise().mean(), cycle.parameter;
    const Vector scale = scaling_.at(centre);
    return {scale.head(system_.size()).cwiseMax(swingOf(cycle.orbit)), scale[system_.size()]};
}

std::optional<CycleStation> FamilyTracer::stepOff(const Cycle& origin, const Cycle& direction) {
    const CycleScale scale = scaleOf(origin);
    const Cycle unit = scale.unit(direction);
    std::optional<SolvedCycle> solved;
    // Near enough that no fold can lie between the origin and the first cycle.
    for (int shortening = 0; shortening < 7; ++shortening) {
        const double step = birthSize * std::pow(0.3, shortening);
        std::optional<SolvedCycle> nearer =
            collocation_.across(origin.plus(step, unit), unit, scale, 0.3 * step + 1e-5);
        solved = nearer ? std::move(nearer) : solved;
        if (solved && std::abs(solved->cycle.parameter - origin.parameter) < 2e-5 * scale.parameter) {
            break;
        }
    }
    return solved ? std::optional(CycleInspector(system_, collocation_, scale).stationOf(*solved)) : std::nullopt;
}

std::optional<CycleStation> FamilyTracer::settle(Cycle guess) {
    for (int round = 0; round < 8; ++round) {
        const CycleScale scale = scaleOf(guess);
        const std::optional<SolvedCycle> solved = collocation_.atFixedParameter(guess, scale);
        if (!solved || scaledSize(swingOf(solved->cycle.orbit), scale.states) < 1e-5) {
            return std::nullopt;
        }
        // A run that is still spiralling in may first come back to itself after several laps.
        const int laps = lapCountOf(solved->cycle.orbit, scale);
        if (round > 1 && laps == 1 && isResolved(solved->cycle.orbit, scale)) {
            return CycleInspector(system_, collocation_, scale).stationOf(*solved);
        }
        guess = laps > 1 ? oneLapOf(solved->cycle, laps) : solved->cycle;
        guess = guess.on(adaptedMesh(guess.orbit, scale, std::max(1, round - 1)));
    }
    return std::nullopt;
}

std::optional<Cycle> FamilyTracer::crossingDirection(const Cycle& cycle, const Cycle& tangent) {
    return collocation_.crossingDirection(cycle, tangent, scaleOf(cycle));
}

bool FamilyTracer::belongsTo(const Cycle& cycle, const TracedFamily& family) {
    for (int i = 1; i < sizeOf(family.stations); ++i) {
        const CycleStation& a = family.stations[i - 1];
        const CycleStation& b = family.stations[i];
        if (std::abs(b.cycle.parameter - cycle.parameter) < 1e-6 * range_.width() && looksSame(cycle, b.cycle, 1e-3)) {
            return true;
        }
        if (isBetween(cycle.parameter, a, b) && std::abs(cycle.logPeriod - b.cycle.logPeriod) < 0.3) {
            const std::optional<CycleStation> member = CycleInspector(system_, collocation_, scaleOf(b.cycle))
                                                           .atParameter(a.on(b.cycle.orbit.mesh), b, cycle.parameter);
            if (looksSame(cycle, member ? member->cycle : b.cycle, member ? 3e-3 : 0.1)) {
                return true;
            }
        }
    }
    return false;
}

std::optional<FamilyTracer::Step> FamilyTracer::tryStep(const CycleStation& from, double length) {
    const CycleScale scale = scaleOf(from.cycle);
    std::optional<SolvedCycle> solved =
        collocation_.across(from.cycle.plus(length, from.tangent), from.tangent, scale, 0.4 * length + 1e-5);
    if (!solved) {
        return std::nullopt;
    }
    const Matrix& before = from.cycle.orbit.nodes;
    const Matrix& after = solved->cycle.orbit.nodes;
    const double envelopeStep =
        std::max(scaledSize(after.rowwise().maxCoeff() - before.rowwise().maxCoeff(), scale.states),
                 scaledSize(after.rowwise().minCoeff() - before.rowwise().minCoeff(), scale.states));
    const double cosine = scale.product(from.tangent, solved->tangent);
    if (cosine < smallestCosine || envelopeStep > largestEnvelopeStep) {
        return std::nullopt;
    }
    // A long step can outrun its mesh. If a short one does, the orbit has a kink, which takes more pieces instead.
    if (!isResolved(solved->cycle.orbit, scale)) {
        refinement_ = length < 2e-3 ? std::min(1.3 * refinement_, mostRefinement) : refinement_;
        if (length > 2e-4) {
            return std::nullopt;
        }
    }
    // A family must not step through its end, beyond which it would run back over itself.
    const PeriodicFunction gap = halfPeriodChange(from.cycle.orbit);
    if (gap.meanProduct(halfPeriodChange(solved->cycle.orbit), scale.states) <
        0.2 * gap.meanProduct(gap, scale.states)) {
        return std::nullopt;
    }
    const bool wasEasy = solved->iterations <= 4 && cosine > 0.985 && envelopeStep < 0.6 * largestEnvelopeStep;
    Step step{CycleInspector(system_, collocation_, scale).stationOf(std::move(*solved)), wasEasy ? 1.5 : 1};
    return length > shortestWatchedStep && CycleInspector::mayHideCrossing(from, step.end)
               ? std::nullopt
               : std::optional(std::move(step));
}

void FamilyTracer::moveOntoMesh(CycleStation& station) {
    if (std::optional<SolvedCycle> solved =
            collocation_.across(station.cycle, station.tangent, scaleOf(station.cycle), 0.01)) {
        station.cycle = std::move(solved->cycle);
        station.tangent = std::move(solved->tangent);
    }
}

TracedFamily FamilyTracer::trace(const CycleStation& start,
                                 const std::function<void(const TracedFamily&)>& onProgress) {
    TracedFamily family{{start}, FamilyEnd::TooLong};
    CycleStation current = start;
    double length = birthSize;
    bool isOnItsMesh = true;
    refinement_ = 1;
    for (int attempt = 0; attempt < mostFamilySteps; ++attempt) {
        const CycleScale scale = scaleOf(current.cycle);
        current.tangent = scale.unit(current.tangent);
        const double toCollapse = distanceToCollapse(current, scale);
        std::optional<FamilyEnd> end;
        if (monitor_.isCancelled() || length < shortestStep) {
            end = length < shortestStep ? FamilyEnd::Stuck : FamilyEnd::Cancelled;
        } else if (toCollapse < birthSize &&
                   meanSize(halfPeriodChange(current.cycle.orbit), scale.states) < 4 * birthSize) {
            const bool isSmall = scaledSize(swingOf(current.cycle.orbit), scale.states) <
                                 10 * meanSize(halfPeriodChange(current.cycle.orbit), scale.states);
            end = isSmall ? FamilyEnd::Shrank : FamilyEnd::Halved;
        } else if (const std::optional<Step> step = tryStep(current, length = std::min(length, 0.6 * toCollapse))) {
            end = append(current, step->end, family);
            current = step->end.on(adaptedMesh(step->end.cycle.orbit, scale, refinement_));
            refinement_ = std::max(1.0, 0.99 * refinement_);
            length = std::min(longestFamilyStep, length * step->growth);
            onProgress(family);
            isOnItsMesh = false;
        } else if (length < 1e-3 && !std::exchange(isOnItsMesh, true)) {
            // The new mesh has its own, slightly different, family; the gap may be what a short step fails on.
            moveOntoMesh(current);
        } else {
            length *= 0.5;
        }
        if (end) {
            family.end = *end;
            break;
        }
    }
    markProminentTurns(family.stations, 2e-4 * scaleOf(start.cycle).parameter);
    return family;
}

std::optional<FamilyEnd> FamilyTracer::append(const CycleStation& from, const CycleStation& to, TracedFamily& family) {
    std::vector<CycleStation> stations =
        CycleInspector(system_, collocation_, scaleOf(from.cycle)).specialPointsBetween(from, to);
    stations.insert(stations.begin(), from);
    stations.push_back(to);
    for (int i = 1; i < sizeOf(stations); ++i) {
        if (const std::optional<FamilyEnd> end = appendPiece(stations[i - 1], stations[i], family)) {
            return end;
        }
    }
    const Cycle& first = family.stations.front().cycle;
    if (scaledSize(swingOf(to.cycle.orbit), scaleOf(first).states) > 1e4 ||
        to.cycle.logPeriod > first.logPeriod + std::log(1e6)) {
        return FamilyEnd::Unbounded;
    }
    return endOfGrowingPeriod(family);
}

/// The parameter is monotonic between the two.
std::optional<FamilyEnd> FamilyTracer::appendPiece(const CycleStation& from, const CycleStation& to,
                                                   TracedFamily& family) {
    const bool isClosing = closes(from, to, family);
    const double limit =
        isClosing ? family.stations.front().cycle.parameter : std::clamp(to.cycle.parameter, range_.low, range_.high);
    const auto [low, high] = std::minmax(from.cycle.parameter, limit);
    std::vector<double> values(std::ranges::lower_bound(at_, low), std::ranges::upper_bound(at_, high));
    std::erase_if(values, [&](double value) { return (from.cycle.parameter - value) * (limit - value) >= 0; });
    if (limit < from.cycle.parameter) {
        std::ranges::reverse(values);
    }
    if (!isClosing && isBetween(limit, from, to)) {
        values.push_back(limit);
    }
    for (const double value : values) {
        if (auto station = CycleInspector(system_, collocation_, scaleOf(from.cycle)).atParameter(from, to, value)) {
            family.stations.push_back(std::move(*station));
        }
    }
    if (isClosing) {
        family.stations.push_back(family.stations.front());
        return FamilyEnd::Closed;
    }
    if (limit != to.cycle.parameter) {
        return FamilyEnd::LeftRange;
    }
    family.stations.push_back(to);
    return std::nullopt;
}

bool FamilyTracer::closes(const CycleStation& from, const CycleStation& to, const TracedFamily& family) {
    const CycleStation& first = family.stations.front();
    return sizeOf(family.stations) > 8 && isBetween(first.cycle.parameter, from, to) &&
           first.tangent.parameter * (to.cycle.parameter - from.cycle.parameter) > 0 &&
           std::abs(first.cycle.parameter - family.stations[4].cycle.parameter) > 1e-7 * range_.width() &&
           belongsTo(first.cycle, {{from, to}});
}

Vector FamilyTracer::slowestPoint(const Cycle& cycle) {
    const Vector scale = scaleOf(cycle).states;
    Vector position(system_.size() + 1);
    Vector slowest;
    Vector rates;
    double least = infinity;
    for (const auto& node : cycle.orbit.nodes.colwise()) {
        position << node, cycle.parameter;
        system_.moveTo(position);
        system_.rates(rates);
        if (slowest.size() == 0 || scaledSize(rates, scale) < least) {
            least = scaledSize(rates, scale);
            slowest = position;
        }
    }
    return slowest;
}

/// As the period grows without bound, the parameter settles: exponentially at a saddle, and as 1/period^2 at a fold.
/// A canard explosion leaves it as still, but has neither on its orbit.
std::optional<FamilyEnd> FamilyTracer::endOfGrowingPeriod(TracedFamily& family) {
    CycleStation& last = family.stations.back();
    const CycleScale scale = scaleOf(last.cycle);
    double drift = 0;
    const auto shorter =
        std::find_if(family.stations.rbegin(), family.stations.rend(), [&](const CycleStation& station) {
            drift = std::max(drift, std::abs(station.cycle.parameter - last.cycle.parameter) / scale.parameter);
            return station.cycle.logPeriod < last.cycle.logPeriod - 0.2;
        });
    if (shorter == family.stations.rend() || drift > 1e-5 || last.tangent.logPeriod <= 0) {
        return std::nullopt;
    }
    const Vector slowest = slowestPoint(last.cycle);
    const auto distanceTo = [&](const Vector& position) {
        return scaledSize((position - slowest).head(system_.size()), scale.states);
    };
    for (const Vector& fold : folds_) {
        const double ahead = fold[system_.size()] - last.cycle.parameter;
        const double predicted = 0.5 * last.tangent.parameter / last.tangent.logPeriod;
        if (distanceTo(fold) < 0.02 && std::abs(ahead) < 1e-4 * scale.parameter &&
            std::abs(predicted - ahead) < 0.2 * std::abs(ahead)) {
            last.type = PointType::Homoclinic;
            last.cycle.parameter = fold[system_.size()];
            return FamilyEnd::OnFold;
        }
    }
    const std::optional<Vector> steady = drift < 1e-6 ? SteadySolver(system_).newton(slowest) : std::nullopt;
    if (!steady || distanceTo(*steady) > 3e-3) {
        return std::nullopt;
    }
    system_.moveTo(*steady);
    const int unstable = system_.spectrum().unstableCount();
    if (unstable == 0 || unstable == system_.size()) {
        return std::nullopt;
    }
    last.type = PointType::Homoclinic;
    return FamilyEnd::Homoclinic;
}

} // namespace retort
