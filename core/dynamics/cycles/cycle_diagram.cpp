#include "dynamics/cycles/cycle_diagram.h"

#include "dynamics/branches/hopf.h"
#include "dynamics/cycles/cycle_points.h"
#include "dynamics/cycles/cycle_tracer.h"
#include "dynamics/cycles/simulation_search.h"
#include "dynamics/steady/steady_solver.h"
#include "support/text.h"
#include "support/work_ahead.h"

#include <deque>
#include <numbers>
#include <utility>

namespace retort {
namespace {

constexpr double joiningDistance = 0.02;     ///< A branch that ends this close to an origin, in its scale, ends there.
constexpr double stableSeedModulus = 0.9999; ///< A simulated cycle is continued if its multipliers are below this.

/// A Hopf point, period doubling or branch point from which a branch of limit cycles starts. A branch that ends at one
/// uses it up, so that no branch is continued from both ends.
struct CycleOrigin {
    BranchCycle point; ///< At a Hopf point a constant orbit, with the critical oscillation as its tangent.
    int doublings = 0; ///< How many period doublings lead to the branch that starts here.
    bool isUsed = false;
    bool isInUnstableCascade = false; ///< A second or later doubling with no stable cycle beside it.
    std::optional<WorkAhead::Ticket> ticket;
    CycleTrace tracedAhead; ///< The branch, if another thread traced it; empty if no cycle could be started.
};

/// A simulation in search of a stable cycle.
struct CycleProbe {
    WorkAhead::Ticket ticket{};
    std::optional<BranchCycle> found;
};

/// The first cycle from a Hopf point or a period doubling. The two directions give one orbit, half a period apart.
std::optional<BranchCycle> firstCycleFrom(const BranchCycle& start, CycleTracer& tracer) {
    const std::optional<Cycle> direction =
        start.type == PointType::Hopf ? start.tangent : tracer.crossingDirection(start.cycle, start.tangent);
    return direction ? tracer.switchBranch(start.cycle, *direction) : std::nullopt;
}

class CycleBuilder {
public:
    CycleBuilder(Diagram& diagram, SteadySystem& system, const DiagramOptions& options, const Monitor& monitor,
                 const DiagramListener& publish)
        : diagram_(diagram), system_(system), options_(options), monitor_(monitor), publish_(publish),
          scaling_(system, steadySamples()), folds_(foldPositions()),
          tracer_(system, scaling_, folds_, options.sortedAt(), monitor), spare_(system) {}

    void run() {
        addProbes(spreadProbes(options_));
        for (const SpecialPoint& point : diagram_.points) {
            if (point.type == PointType::Hopf) {
                addHopfOrigin(point);
            }
        }
        followOrigins();
        addProbes(probesOfGaps(diagram_, options_));
        for (int i = 0; i < sizeOf(probes_) && !shouldStop(); ++i) {
            monitor_.reportProgress(0.6 + 0.4 * i / sizeOf(probes_));
            ahead_.finish(probes_[i].ticket, monitor_);
            followIfNew(probes_[i].found);
        }
        reportOmissions();
    }

private:
    void reportOmissions() {
        if (sizeOf(traced_) >= mostCycleBranches) {
            diagram_.warnOfTruncation({"size-limit", "the search for limit cycles stopped at the limit of " +
                                                         counted(mostCycleBranches, "branch", "branches")});
        }
        if (hasSkippedUnstable_) {
            diagram_.notes.emplace_back("unstable cycles were followed through their first period doubling only");
        }
        if (hasSkippedDoublings_) {
            diagram_.notes.push_back("period doublings were followed to a depth of " +
                                     std::to_string(options_.doublings) + "; more follow, and often chaos");
        }
    }

    bool shouldStop() const { return monitor_.isCancelled() || sizeOf(traced_) >= mostCycleBranches; }

    std::vector<Vector> steadySamples() const {
        std::vector<Vector> samples;
        // The branches that matter to cycles are those with a Hopf point; another may lie orders of magnitude away.
        for (const SpecialPoint& hopf : diagram_.points) {
            for (const SteadyPoint& point :
                 hopf.type == PointType::Hopf ? diagram_.branches[hopf.branch].points : std::vector<SteadyPoint>()) {
                samples.push_back(system_.positionOf(point.states, {point.parameter}));
            }
        }
        return samples.empty() ? std::vector{system_.start()} : samples;
    }

    std::vector<Vector> foldPositions() const {
        std::vector<Vector> folds;
        for (const SpecialPoint& point : diagram_.points) {
            if (point.type == PointType::Fold) {
                folds.push_back(system_.positionOf(point.states, {point.parameter}));
            }
        }
        return folds;
    }

    void addHopfOrigin(const SpecialPoint& hopf) {
        const Vector position = system_.positionOf(hopf.states, {hopf.parameter});
        const double frequency = hopf.frequency.value_or(1);
        system_.moveTo(position);
        const ComplexVector mode = hopfNormalForm(system_, frequency).eigenvector;
        const auto sampled = [&](const auto& valueAt) {
            return PeriodicFunction::sampled(PeriodicFunction::evenMesh(16), system_.size(), valueAt);
        };
        origins_.push_back({{.cycle = {sampled([&](double) { return position.head(system_.size()); }),
                                       std::log(2 * std::numbers::pi / frequency), hopf.parameter},
                             .tangent = {sampled([&](double phase) -> Vector {
                                 return (mode * std::polar(1.0, 2 * std::numbers::pi * phase)).real();
                             })},
                             .type = PointType::Hopf}});
    }

    bool isToBeFollowed(const CycleOrigin& origin) const {
        return !origin.isUsed && origin.doublings <= options_.doublings && !origin.isInUnstableCascade;
    }

    void followOrigins() {
        for (; nextOrigin_ < sizeOf(origins_) && !shouldStop(); ++nextOrigin_) {
            CycleOrigin& origin = origins_[nextOrigin_];
            if (!isToBeFollowed(origin)) {
                (origin.isInUnstableCascade ? hasSkippedUnstable_ : hasSkippedDoublings_) |= !origin.isUsed;
                continue;
            }
            origin.isUsed = true;
            traceLaterOriginsAhead();
            if (origin.point.type == PointType::CycleBranch) {
                followCrossing(origin);
            } else if (origin.ticket && !ahead_.withdraw(*origin.ticket)) {
                ahead_.finish(*origin.ticket, monitor_);
                adopt(origin, std::move(origin.tracedAhead));
            } else {
                followFrom(origin, firstCycleFrom(origin.point, tracer_));
            }
        }
    }

    /// Starts the later branches on spare cores. One is dropped if the current branch ends at its origin.
    void traceLaterOriginsAhead() {
        for (CycleOrigin& origin : origins_) {
            if (origin.ticket || !isToBeFollowed(origin) || origin.point.type == PointType::CycleBranch) {
                continue;
            }
            origin.ticket = ahead_.add([this, &origin](const Monitor& monitor) {
                SteadySystem system = spare_;
                CycleTracer tracer(system, scaling_, folds_, options_.sortedAt(), monitor);
                if (const std::optional<BranchCycle> first = firstCycleFrom(origin.point, tracer)) {
                    origin.tracedAhead = tracer.trace(*first, [](const CycleTrace&) {});
                }
            });
        }
    }

    void followCrossing(const CycleOrigin& origin) {
        const BranchCycle& start = origin.point;
        const std::optional<Cycle> direction = tracer_.crossingDirection(start.cycle, start.tangent);
        if (!direction) {
            adopt(origin, {});
            return;
        }
        for (const double side : {1.0, -1.0}) {
            const std::optional<BranchCycle> first = tracer_.switchBranch(start.cycle, direction->times(side));
            if (!first || !isKnown(first->cycle)) {
                followFrom(origin, first);
            }
        }
    }

    void followFrom(const CycleOrigin& origin, const std::optional<BranchCycle>& first) {
        adopt(origin, first ? traceAndPublish(*first, {cyclePointOf(origin.point, system_)}) : CycleTrace());
    }

    void adopt(const CycleOrigin& origin, CycleTrace branch) {
        if (branch.points.empty()) {
            const std::string place =
                nounFor(origin.point.type.value_or(PointType::Hopf)) + " at " + parameterText(origin.point.cycle);
            diagram_.warnOfTruncation({"not-converged", "no limit cycle could be started from the " + place});
            return;
        }
        std::vector<CyclePoint> shown = withCyclesOf(branch, {cyclePointOf(origin.point, system_)});
        finishEnd(branch, shown);
        record(std::move(branch), std::move(shown), origin.doublings);
    }

    void followBothWays(const BranchCycle& seed) {
        BranchCycle backwards = seed;
        backwards.tangent = seed.tangent.times(-1);
        CycleTrace branch = traceAndPublish(backwards, {});
        std::vector<CyclePoint> shown = withCyclesOf(branch, {});
        finishEnd(branch, shown);
        if (branch.end != CycleTraceEnd::Closed) {
            std::ranges::reverse(shown);
            std::ranges::reverse(branch.points);
            for (BranchCycle& point : branch.points) {
                point.tangent = point.tangent.times(-1);
            }
            shown.pop_back();
            const CycleTrace onwards = traceAndPublish(seed, shown);
            shown = withCyclesOf(onwards, std::move(shown));
            finishEnd(onwards, shown);
            branch.points.insert(branch.points.end(), onwards.points.begin() + 1, onwards.points.end());
        }
        record(std::move(branch), std::move(shown), 0);
    }

    /// Appends the cycles of a branch to `shown`, in the form that the diagram holds.
    std::vector<CyclePoint> withCyclesOf(const CycleTrace& branch, std::vector<CyclePoint> shown) const {
        std::ranges::transform(branch.points, std::back_inserter(shown),
                               [this](const BranchCycle& point) { return cyclePointOf(point, system_); });
        return shown;
    }

    /// Traces a branch that continues the cycles `before`, and publishes the diagram with both from time to time.
    CycleTrace traceAndPublish(const BranchCycle& start, const std::vector<CyclePoint>& before) {
        return tracer_.trace(start, [&](const CycleTrace& part) {
            if (publish_) {
                pacer_.whenDue([&] {
                    Diagram partial = diagram_;
                    partial.cycleBranches.push_back({withCyclesOf(part, before)});
                    markStability(partial.cycleBranches.back().points);
                    publish_(partial);
                });
            }
        });
    }

    void finishEnd(const CycleTrace& branch, std::vector<CyclePoint>& shown) {
        const Cycle& last = branch.points.back().cycle;
        const auto warn = [&](MessageKind kind, const std::string& reason) {
            diagram_.warnOfTruncation({kind, "a branch of limit cycles was cut short at " + parameterText(last) +
                                                 ", period " + briefNumber(last.period(), 4) + ": " + reason});
        };
        switch (branch.end) {
        case CycleTraceEnd::HopfPoint: joinOrigin(last, PointType::Hopf, shown); break;
        case CycleTraceEnd::PeriodHalving: joinOrigin(last, PointType::PeriodDoubling, shown); break;
        case CycleTraceEnd::OnFold: shown.back().endsOnFold = true; break;
        case CycleTraceEnd::Unbounded: warn("unbounded", "its amplitude or period grows without bound"); break;
        case CycleTraceEnd::StepTooSmall: warn("not-converged", "the next cycle could not be computed"); break;
        case CycleTraceEnd::StepLimit: warn("size-limit", "the limit is " + counted(mostCycleSteps, "step")); break;
        default: break;
        }
    }

    /// Ends a branch at the origin that it has run into. If its parent is not known yet, that is continued later.
    void joinOrigin(const Cycle& last, PointType type, std::vector<CyclePoint>& shown) {
        const CycleScale scale = tracer_.scaleOf(last);
        const auto distanceTo = [&](const CycleOrigin& origin) {
            const Cycle& cycle = origin.point.cycle;
            const Vector shift = cycle.orbit.nodes.rowwise().maxCoeff() - last.orbit.nodes.rowwise().maxCoeff();
            return origin.point.type != type
                       ? infinity
                       : std::abs(cycle.parameter - last.parameter) / scale.parameter +
                             0.1 * (std::abs(cycle.logPeriod - last.logPeriod) + scaledMaxNorm(shift, scale.states));
        };
        const auto nearest = std::ranges::min_element(origins_, {}, distanceTo);
        if (nearest != origins_.end() && distanceTo(*nearest) < joiningDistance) {
            if (!std::exchange(nearest->isUsed, true) && nearest->ticket) {
                ahead_.drop(*nearest->ticket);
            }
            shown.push_back(cyclePointOf(nearest->point, system_));
        } else if (type == PointType::PeriodDoubling) {
            unknownParents_.push_back(last);
        }
    }

    void record(CycleTrace branch, std::vector<CyclePoint> shown, int doublings) {
        const int index = sizeOf(diagram_.cycleBranches);
        markStability(shown);
        const std::vector<BranchCycle>& points = branch.points;
        const auto isStableAt = [&points](int i) {
            return i >= 0 && i < sizeOf(points) && !points[i].type && !points[i].multipliers.empty() &&
                   std::abs(points[i].multipliers.front()) < 1;
        };
        for (int i = 0; i < sizeOf(points); ++i) {
            if (const std::optional<PointType> type = points[i].type;
                type && addSpecialPoint(points[i], *type, index)) {
                addOriginAt(points[i], doublings, isStableAt(i - 1) || isStableAt(i + 1));
            }
        }
        diagram_.cycleBranches.push_back({std::move(shown)});
        traced_.push_back(std::move(branch));
    }

    bool addSpecialPoint(const BranchCycle& point, PointType type, int branch) {
        const auto isSame = [&](const BranchCycle& other) {
            return other.type == type &&
                   std::abs(other.cycle.parameter - point.cycle.parameter) < 1e-6 * options_.parameter.range.width() &&
                   looksSame(other.cycle, point.cycle, 2e-3);
        };
        if (std::ranges::any_of(special_, isSame)) {
            return false;
        }
        special_.push_back(point);
        SpecialPoint& special = diagram_.points.emplace_back(SpecialPoint{
            .type = type, .branch = branch, .parameter = point.cycle.parameter, .period = point.cycle.period()});
        std::ranges::transform(cyclePointOf(point, system_).extents, std::back_inserter(special.states), &Range::high);
        return true;
    }

    void addOriginAt(const BranchCycle& point, int doublings, bool bordersStable) {
        if (point.type == PointType::PeriodDoubling) {
            const Cycle twice = twoPeriodsOf(point.cycle, std::numbers::ln2);
            const bool hasChild = std::ranges::any_of(joinedChildren_, [&](const Cycle& child) {
                return std::abs(child.parameter - twice.parameter) < 1e-3 * options_.parameter.range.width() &&
                       looksSame(child, twice, 0.03);
            });
            origins_.push_back({{twice, twoPeriodsOf(point.tangent, 0), {}, point.type},
                                doublings + 1,
                                hasChild,
                                doublings > 0 && !bordersStable});
        } else if (point.type == PointType::CycleBranch) {
            origins_.push_back({point, doublings});
        }
    }

    bool isKnown(const Cycle& cycle) {
        return std::ranges::any_of(traced_, [&](const CycleTrace& branch) { return tracer_.belongsTo(cycle, branch); });
    }

    void addProbes(const std::vector<double>& values) {
        for (const double parameter : values) {
            for (const Vector& start : startsAt(diagram_, system_, parameter, probedValues_++)) {
                CycleProbe& probe = probes_.emplace_back();
                probe.ticket = ahead_.add([this, &probe, start, parameter](const Monitor& monitor) {
                    SteadySystem system = spare_;
                    if (const std::optional<Cycle> guess =
                            cycleAtEndOf(runUntilSettled(system, start, monitor).path, system, parameter)) {
                        probe.found = CycleTracer(system, scaling_, {}, {}, monitor).convergeFrom(*guess);
                    }
                });
            }
        }
    }

    void followIfNew(const std::optional<BranchCycle>& seed) {
        // A chaotic run passes near countless unstable cycles; they are not what the process does.
        if (seed && !shouldStop() && !seed->multipliers.empty() &&
            std::abs(seed->multipliers.front()) < stableSeedModulus && !isKnown(seed->cycle) &&
            !isDoubledTooOften(seed->cycle)) {
            followBothWays(*seed);
            followParents();
            followOrigins();
        }
    }

    /// Whether a cycle is probably a descendant of a doubling that lies beyond the stated depth.
    bool isDoubledTooOften(const Cycle& cycle) const {
        return std::ranges::any_of(origins_, [&](const CycleOrigin& origin) {
            const double octaves = (cycle.logPeriod - origin.point.cycle.logPeriod) / std::numbers::ln2;
            return !origin.isUsed && origin.doublings > options_.doublings && octaves > -0.2 &&
                   std::abs(octaves - std::round(octaves)) < 0.2;
        });
    }

    void followParents() {
        while (!unknownParents_.empty() && !shouldStop()) {
            joinedChildren_.push_back(unknownParents_.back());
            unknownParents_.pop_back();
            const std::optional<BranchCycle> parent = tracer_.convergeFrom(onePeriodOf(joinedChildren_.back(), 2));
            if (parent && !isKnown(parent->cycle)) {
                followBothWays(*parent);
            }
        }
    }

    std::string parameterText(const Cycle& cycle) const {
        const Parameter& parameter = system_.model().parameters()[options_.parameter.index];
        return quantityText(parameter.name, cycle.parameter, parameter.unit);
    }

    Diagram& diagram_;
    SteadySystem& system_;
    const DiagramOptions& options_;
    const Monitor& monitor_;
    const DiagramListener& publish_;
    CurveScaling scaling_;
    std::vector<Vector> folds_;
    CycleTracer tracer_;
    const SteadySystem spare_; ///< Other threads work on copies of it.
    Pacer pacer_;
    std::deque<CycleOrigin> origins_; ///< Grows while its members are in use.
    int nextOrigin_ = 0;
    bool hasSkippedDoublings_ = false;
    bool hasSkippedUnstable_ = false;
    std::vector<CycleTrace> traced_;
    std::vector<BranchCycle> special_;
    /// The last cycles of period-doubled branches that ended on a parent which was not known at the time.
    std::vector<Cycle> unknownParents_;
    std::vector<Cycle> joinedChildren_;
    std::deque<CycleProbe> probes_;
    int probedValues_ = 0;
    WorkAhead ahead_; ///< The last member, so that its work ends before the others do.
};

} // namespace

void addCycles(Diagram& diagram, const Model& model, const Setting& setting, const DiagramOptions& options,
               const Monitor& monitor, const DiagramListener& publish) {
    SteadySystem system = wellScaledSystem(model, setting, {options.parameter});
    if (system.size() < 2 || monitor.isCancelled()) {
        return;
    }
    if (system.size() > mostCycleStates || model.dependsOnTime()) {
        const std::string reason = model.dependsOnTime()
                                       ? "the rates depend on t"
                                       : "the model has more than " + counted(mostCycleStates, "state");
        diagram.warnings.emplace_back("cycles-skipped", "limit cycles were not searched for, because " + reason);
        return;
    }
    CycleBuilder(diagram, system, options, monitor, publish).run();
    diagram.hasCycleSearch = true;
    warnOfCyclesOutsideRanges(diagram, model, setting);
    warnOfSwitchesOnCycles(diagram, model, setting, options.parameter.index);
    if (monitor.isCancelled()) {
        diagram.failure = Diagnostic({}, "cancelled", "the search for limit cycles was cancelled and is incomplete");
    } else if (diagram.failure && !diagram.cycleBranches.empty()) {
        diagram.warnings.push_back(diagram.failure->cause());
        diagram.failure.reset();
    }
}

} // namespace retort
