#include "dynamics/cycles/cycle_tracer.h"

#include "dynamics/steady/steady_solver.h"

#include <utility>

namespace retort {
namespace {

// Lengths are in the cycle's scale.
constexpr double birthSize = 2e-3; ///< The length of the first step, and the distance at which a cycle has collapsed.
constexpr double longestCycleStep = 0.05;
constexpr double shortestCycleStep = 1e-8;
constexpr double shortestWatchedStep = 5e-4;  ///< No step is shortened below this for the multipliers alone.
constexpr double shortestResolvedStep = 2e-4; ///< No step is shortened below this for the mesh alone.
constexpr double kinkRevealingStep = 2e-3;    ///< If a shorter step outruns its mesh, the orbit has a kink.
constexpr double meshLimitedStep = 1e-3;      ///< A shorter step may fail on the change of mesh alone.
constexpr double collapseApproach = 0.6;      ///< The share of the distance to a collapse that one step may cover.
constexpr double largestEnvelopeStep = 0.05;  ///< How far a state's extremes may move, so that envelopes are smooth.
constexpr double smallestCosine = 0.9;        ///< The limit on the angle between successive tangents.
constexpr double mostRefinement = 8;
constexpr double refinementDecay = 0.99;
constexpr double foldProminence = 2e-4; ///< A larger turn of the parameter is a fold even without multipliers.

bool isBetween(double value, const BranchCycle& a, const BranchCycle& b) {
    return (a.cycle.parameter - value) * (b.cycle.parameter - value) < 0;
}

/// The arclength at which a shrinking cycle, or a doubled one that is closing up, collapses; infinite for any other.
double distanceToCollapse(const BranchCycle& point, const CycleScale& scale) {
    const PeriodicFunction gap = halfPeriodChange(point.cycle.orbit);
    const double rate = gap.meanProduct(halfPeriodChange(point.tangent.orbit), scale.states);
    return rate < 0 ? gap.meanProduct(gap, scale.states) / -rate : infinity;
}

/// Whether the two halves of an orbit have merged, and if so, in a point or in a cycle of half the period.
std::optional<CycleTraceEnd> collapseOf(const PeriodicFunction& orbit, const Vector& scale) {
    const PeriodicFunction change = halfPeriodChange(orbit);
    const double gap = std::sqrt(change.meanProduct(change, scale));
    const bool isPoint = scaledMaxNorm(amplitudesOf(orbit), scale) < 10 * gap;
    return gap < 4 * birthSize ? std::optional(isPoint ? CycleTraceEnd::HopfPoint : CycleTraceEnd::PeriodHalving)
                               : std::nullopt;
}

/// How far the minimum or maximum of any state moves from one orbit to the next.
double envelopeChange(const Matrix& before, const Matrix& after, const Vector& scale) {
    return std::max(scaledMaxNorm(after.rowwise().maxCoeff() - before.rowwise().maxCoeff(), scale),
                    scaledMaxNorm(after.rowwise().minCoeff() - before.rowwise().minCoeff(), scale));
}

/// Whether a step goes through a collapse, beyond which the branch would run back over itself.
bool passesCollapse(const Cycle& from, const Cycle& to, const Vector& scale) {
    const PeriodicFunction gap = halfPeriodChange(from.orbit);
    return gap.meanProduct(halfPeriodChange(to.orbit), scale) < 0.2 * gap.meanProduct(gap, scale);
}

/// Marks the folds that no multiplier showed, as on a very stiff canard: one at each turn of the parameter that stands
/// out by more than `prominence` and has no fold yet.
void markProminentTurns(std::vector<BranchCycle>& points, double prominence) {
    const auto parameterAt = [&points](int i) { return points[i].cycle.parameter; };
    int extreme = 0;
    double heading = 0;
    for (int i = 1; i < sizeOf(points); ++i) {
        const double change = parameterAt(i) - parameterAt(extreme);
        if (heading * change > 0) {
            extreme = i;
        } else if (std::abs(change) > prominence) {
            int first = extreme;
            while (first > 0 && std::abs(parameterAt(first) - parameterAt(extreme)) <= prominence) {
                --first;
            }
            const bool isMarked = std::any_of(points.begin() + first, points.begin() + i, [](const BranchCycle& point) {
                return point.type == PointType::CycleFold || point.type == PointType::CycleBranch;
            });
            if (heading != 0 && !isMarked) {
                points[extreme].type = PointType::CycleFold;
            }
            heading = change;
            extreme = i;
        }
    }
}

} // namespace

CycleTracer::CycleTracer(SteadySystem& system, const CurveScaling& scaling, std::vector<Vector> folds,
                         std::vector<double> at, const Monitor& monitor)
    : system_(system), scaling_(scaling), folds_(std::move(folds)), at_(std::move(at)), monitor_(monitor),
      range_(system.bounds().back()), collocation_(system) {}

CycleScale CycleTracer::scaleOf(const Cycle& cycle) const {
    Vector centre(system_.size() + 1);
    centre << cycle.orbit.nodes.rowwise().mean(), cycle.parameter;
    const Vector scale = scaling_.at(centre);
    return {scale.head(system_.size()).cwiseMax(amplitudesOf(cycle.orbit)), scale[system_.size()]};
}

std::optional<BranchCycle> CycleTracer::switchBranch(const Cycle& origin, const Cycle& direction) {
    const CycleScale scale = scaleOf(origin);
    const Cycle unit = scale.unit(direction);
    std::optional<SolvedCycle> solved;
    // The step shrinks until no fold can lie between the origin and the first cycle.
    for (int shortening = 0; shortening < 7; ++shortening) {
        const double step = birthSize * std::pow(0.3, shortening);
        std::optional<SolvedCycle> nearer =
            collocation_.correct(origin.plus(step, unit), unit, scale, 0.3 * step + 1e-5);
        solved = nearer ? std::move(nearer) : solved;
        if (solved && std::abs(solved->cycle.parameter - origin.parameter) < 2e-5 * scale.parameter) {
            break;
        }
    }
    return solved ? std::optional(inspectorAt(origin).withMultipliers(*solved)) : std::nullopt;
}

std::optional<BranchCycle> CycleTracer::convergeFrom(Cycle guess) {
    for (int round = 0; round < 8; ++round) {
        const CycleScale scale = scaleOf(guess);
        const std::optional<SolvedCycle> solved = collocation_.atFixedParameter(guess, scale);
        if (!solved || scaledMaxNorm(amplitudesOf(solved->cycle.orbit), scale.states) < 1e-5) {
            return std::nullopt;
        }
        // A run that is still spiralling in may first come back to itself after several periods.
        const int repetitions = repetitionCountOf(solved->cycle.orbit, scale);
        if (round > 1 && repetitions == 1 && isResolved(solved->cycle.orbit, scale)) {
            return inspectorAt(guess).withMultipliers(*solved);
        }
        guess = repetitions > 1 ? onePeriodOf(solved->cycle, repetitions) : solved->cycle;
        guess = guess.on(adaptedMesh(guess.orbit, scale, std::max(1, round - 1)));
    }
    return std::nullopt;
}

std::optional<Cycle> CycleTracer::crossingDirection(const Cycle& cycle, const Cycle& tangent) {
    return collocation_.crossingDirection(cycle, tangent, scaleOf(cycle));
}

bool CycleTracer::belongsTo(const Cycle& cycle, const CycleTrace& branch) {
    for (int i = 1; i < sizeOf(branch.points); ++i) {
        const BranchCycle& a = branch.points[i - 1];
        const BranchCycle& b = branch.points[i];
        if (std::abs(b.cycle.parameter - cycle.parameter) < 1e-6 * range_.width() && looksSame(cycle, b.cycle, 1e-3)) {
            return true;
        }
        if (isBetween(cycle.parameter, a, b) && std::abs(cycle.logPeriod - b.cycle.logPeriod) < 0.3) {
            const std::optional<BranchCycle> member =
                inspectorAt(b.cycle).atParameter(a.on(b.cycle.orbit.mesh), b, cycle.parameter);
            if (looksSame(cycle, member ? member->cycle : b.cycle, member ? 3e-3 : 0.1)) {
                return true;
            }
        }
    }
    return false;
}

CycleTrace CycleTracer::trace(const BranchCycle& start, const std::function<void(const CycleTrace&)>& onProgress) {
    CycleTrace branch{{start}};
    Front front{start, birthSize};
    std::optional<CycleTraceEnd> end;
    for (int attempt = 0; attempt < mostCycleSteps && !end; ++attempt) {
        const CycleScale scale = scaleOf(front.current.cycle);
        front.current.tangent = scale.unit(front.current.tangent);
        const double toCollapse = distanceToCollapse(front.current, scale);
        end = reasonToStop(front, scale, toCollapse);
        if (end) {
            break;
        }
        front.stepLength = std::min(front.stepLength, collapseApproach * toCollapse);
        if (const std::optional<Step> step = predictAndCorrect(front, scale)) {
            end = append(front.current, step->end, branch);
            front = advanced(front, *step, scale);
            onProgress(branch);
        } else {
            prepareRetry(front, scale);
        }
    }
    branch.end = end.value_or(CycleTraceEnd::StepLimit);
    markProminentTurns(branch.points, foldProminence * scaleOf(start.cycle).parameter);
    return branch;
}

std::optional<CycleTraceEnd> CycleTracer::reasonToStop(const Front& front, const CycleScale& scale,
                                                       double toCollapse) const {
    if (monitor_.isCancelled() || front.stepLength < shortestCycleStep) {
        return front.stepLength < shortestCycleStep ? CycleTraceEnd::StepTooSmall : CycleTraceEnd::Cancelled;
    }
    return toCollapse < birthSize ? collapseOf(front.current.cycle.orbit, scale.states) : std::nullopt;
}

/// Predicts along the tangent and corrects by collocation. Returns nothing if the step has to be shortened.
std::optional<CycleTracer::Step> CycleTracer::predictAndCorrect(Front& front, const CycleScale& scale) {
    const BranchCycle& from = front.current;
    const double length = front.stepLength;
    std::optional<SolvedCycle> solved =
        collocation_.correct(from.cycle.plus(length, from.tangent), from.tangent, scale, 0.4 * length + 1e-5);
    if (!solved) {
        return std::nullopt;
    }
    const double envelopeStep = envelopeChange(from.cycle.orbit.nodes, solved->cycle.orbit.nodes, scale.states);
    const double cosine = scale.product(from.tangent, solved->tangent);
    if (cosine < smallestCosine || envelopeStep > largestEnvelopeStep) {
        return std::nullopt;
    }
    const bool outrunsMesh = !isResolved(solved->cycle.orbit, scale);
    if (outrunsMesh && length < kinkRevealingStep) {
        front.refinement = std::min(1.3 * front.refinement, mostRefinement);
    }
    if ((outrunsMesh && length > shortestResolvedStep) || passesCollapse(from.cycle, solved->cycle, scale.states)) {
        return std::nullopt;
    }
    const bool wasEasy = solved->iterations <= 4 && cosine > 0.985 && envelopeStep < 0.6 * largestEnvelopeStep;
    Step step{CycleInspector(system_, collocation_, scale).withMultipliers(std::move(*solved)), wasEasy ? 1.5 : 1};
    return length > shortestWatchedStep && CycleInspector::mayHideCrossing(from, step.end)
               ? std::nullopt
               : std::optional(std::move(step));
}

/// Moves the front to the end of an accepted step, on a mesh that is adapted to the new orbit.
CycleTracer::Front CycleTracer::advanced(const Front& front, const Step& step, const CycleScale& scale) {
    return {.current = step.end.on(adaptedMesh(step.end.cycle.orbit, scale, front.refinement)),
            .stepLength = std::min(longestCycleStep, front.stepLength * step.growth),
            .refinement = std::max(1.0, refinementDecay * front.refinement),
            .isCorrected = false};
}

/// Halves the step. But a new mesh has its own, slightly different, branch, and a short step may have failed on that
/// gap; then the current cycle is first corrected on its mesh.
void CycleTracer::prepareRetry(Front& front, const CycleScale& scale) {
    BranchCycle& current = front.current;
    if (front.stepLength >= meshLimitedStep || std::exchange(front.isCorrected, true)) {
        front.stepLength *= 0.5;
    } else if (std::optional<SolvedCycle> solved = collocation_.correct(current.cycle, current.tangent, scale, 0.01)) {
        current.cycle = std::move(solved->cycle);
        current.tangent = std::move(solved->tangent);
    }
}

/// Appends the end of a step and the special points on it. Returns how the branch ends, if it does.
std::optional<CycleTraceEnd> CycleTracer::append(const BranchCycle& from, const BranchCycle& to, CycleTrace& branch) {
    std::vector<BranchCycle> points = inspectorAt(from.cycle).specialPointsBetween(from, to);
    points.insert(points.begin(), from);
    points.push_back(to);
    for (int i = 1; i < sizeOf(points); ++i) {
        if (const std::optional<CycleTraceEnd> end = appendPiece(points[i - 1], points[i], branch)) {
            return end;
        }
    }
    const Cycle& first = branch.points.front().cycle;
    if (scaledMaxNorm(amplitudesOf(to.cycle.orbit), scaleOf(first).states) > 1e4 ||
        to.cycle.logPeriod > first.logPeriod + std::log(1e6)) {
        return CycleTraceEnd::Unbounded;
    }
    return endOfGrowingPeriod(branch);
}

/// Appends `to` and the cycles at requested values before it. The parameter is monotonic between `from` and `to`.
std::optional<CycleTraceEnd> CycleTracer::appendPiece(const BranchCycle& from, const BranchCycle& to,
                                                      CycleTrace& branch) {
    const bool isClosing = closes(from, to, branch);
    const double limit =
        isClosing ? branch.points.front().cycle.parameter : std::clamp(to.cycle.parameter, range_.low, range_.high);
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
        if (auto point = inspectorAt(from.cycle).atParameter(from, to, value)) {
            branch.points.push_back(std::move(*point));
        }
    }
    if (isClosing) {
        branch.points.push_back(branch.points.front());
        return CycleTraceEnd::Closed;
    }
    if (limit != to.cycle.parameter) {
        return CycleTraceEnd::LeftRange;
    }
    branch.points.push_back(to);
    return std::nullopt;
}

bool CycleTracer::closes(const BranchCycle& from, const BranchCycle& to, const CycleTrace& branch) {
    const BranchCycle& first = branch.points.front();
    return sizeOf(branch.points) > 8 && isBetween(first.cycle.parameter, from, to) &&
           first.tangent.parameter * (to.cycle.parameter - from.cycle.parameter) > 0 &&
           std::abs(first.cycle.parameter - branch.points[4].cycle.parameter) > 1e-7 * range_.width() &&
           belongsTo(first.cycle, {{from, to}});
}

Vector CycleTracer::slowestPoint(const Cycle& cycle) {
    const Vector scale = scaleOf(cycle).states;
    Vector position(system_.size() + 1);
    Vector slowest;
    Vector rates;
    double least = infinity;
    for (const auto& node : cycle.orbit.nodes.colwise()) {
        position << node, cycle.parameter;
        system_.moveTo(position);
        system_.rates(rates);
        if (slowest.size() == 0 || scaledMaxNorm(rates, scale) < least) {
            least = scaledMaxNorm(rates, scale);
            slowest = position;
        }
    }
    return slowest;
}

/// Detects a homoclinic end. As the period grows, the parameter converges: exponentially at a saddle, and as 1/period^2
/// at a fold. It is as constant in a canard explosion, but that orbit has neither a saddle nor a fold on it.
std::optional<CycleTraceEnd> CycleTracer::endOfGrowingPeriod(CycleTrace& branch) {
    BranchCycle& last = branch.points.back();
    const CycleScale scale = scaleOf(last.cycle);
    double drift = 0;
    const auto shorter = std::find_if(branch.points.rbegin(), branch.points.rend(), [&](const BranchCycle& point) {
        drift = std::max(drift, std::abs(point.cycle.parameter - last.cycle.parameter) / scale.parameter);
        return point.cycle.logPeriod < last.cycle.logPeriod - 0.2;
    });
    if (shorter == branch.points.rend() || drift > 1e-5 || last.tangent.logPeriod <= 0) {
        return std::nullopt;
    }
    const Vector slowest = slowestPoint(last.cycle);
    const auto distanceTo = [&](const Vector& position) {
        return scaledMaxNorm((position - slowest).head(system_.size()), scale.states);
    };
    for (const Vector& fold : folds_) {
        const double ahead = fold[system_.size()] - last.cycle.parameter;
        const double predicted = 0.5 * last.tangent.parameter / last.tangent.logPeriod;
        if (distanceTo(fold) < 0.02 && std::abs(ahead) < 1e-4 * scale.parameter &&
            std::abs(predicted - ahead) < 0.2 * std::abs(ahead)) {
            last.type = PointType::Homoclinic;
            last.cycle.parameter = fold[system_.size()];
            return CycleTraceEnd::OnFold;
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
    return CycleTraceEnd::Homoclinic;
}

} // namespace retort
