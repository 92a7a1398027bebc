#include "dynamics/cycles/cycle_diagram.h"

#include "dynamics/branches/hopf.h"
#include "dynamics/cycles/cycle_guess.h"
#include "dynamics/cycles/cycle_points.h"
#include "dynamics/cycles/cycle_probes.h"
#include "dynamics/cycles/cycle_warnings.h"
#include "dynamics/cycles/family_tracer.h"
#include "dynamics/steady/steady_solver.h"
#include "support/text.h"
#include "support/work_ahead.h"

#include <deque>
#include <numbers>
#include <utility>

namespace retort {
namespace {

/// A place at which a family begins or ends, so that it is followed from one end only.
struct Origin {
    CycleStation station; ///< At a Hopf point a constant orbit, with the critical oscillation as its tangent.
    int doublings = 0;    ///< Those of the family that begins here.
    bool isUsed = false;
    /// A second or later doubling with no stable cycle beside it. No process ever shows what it leads to.
    bool isInUnstableCascade = false;
    std::optional<WorkAhead::Ticket> ticket;
    TracedFamily tracedAhead; ///< Without stations if no cycle could be started.
};

/// A run in search of a cycle.
struct Probe {
    WorkAhead::Ticket ticket{};
    std::optional<CycleStation> found;
};

/// The first cycle of a family from a Hopf point or a doubling. Its two sides are one orbit, half a period apart.
std::optional<CycleStation> firstCycleFrom(const CycleStation& start, FamilyTracer& tracer) {
    const std::optional<Cycle> direction =
        start.type == PointType::Hopf ? start.tangent : tracer.crossingDirection(start.cycle, start.tangent);
    return direction ? tracer.stepOff(start.cycle, *direction) : std::nullopt;
}

class CycleBuilder {
public:
    CycleBuilder(Diagram& diagram, SteadySystem& system, const DiagramOptions& options, const Monitor& monitor,
                 const DiagramListener& publish)
        : diagram_(diagram), system_(system), options_(options), monitor_(monitor), publish_(publish),
          scaling_(system, steadySamples()), folds_(foldPositions()),
          tracer_(system, scaling_, folds_, options.at, monitor), spare_(system) {}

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
        if (sizeOf(traced_) >= mostFamilies) {
            diagram_.warnOfCut("the search for cycles stopped at the limit of " +
                               counted(mostFamilies, "family", "families"));
        }
        if (unfollowedUnstable_ > 0) {
            diagram_.notes.emplace_back("unstable cycles were followed through their first period doubling only");
        }
        if (unfollowedDoublings_ > 0) {
            diagram_.notes.push_back("period doublings were followed to a depth of " +
                                     std::to_string(options_.doublings) + "; more follow, and often chaos");
        }
    }

private:
    bool shouldStop() const { return monitor_.isCancelled() || sizeOf(traced_) >= mostFamilies; }

    std::vector<Vector> steadySamples() const {
        std::vector<Vector> samples;
        // The branches that matter to cycles are those with a Hopf point; another may lie orders of magnitude away.
        for (const SpecialPoint& hopf : diagram_.points) {
            for (const SteadyPoint& point :
                 hopf.type == PointType::Hopf ? diagram_.branches[hopf.branch].points : std::vector<SteadyPoint>()) {
                samples.push_back(positionAt(system_, point.parameter, point.states));
            }
        }
        return samples.empty() ? std::vector{system_.start()} : samples;
    }

    std::vector<Vector> foldPositions() const {
        std::vector<Vector> folds;
        for (const SpecialPoint& point : diagram_.points) {
            if (point.type == PointType::Fold) {
                folds.push_back(positionAt(system_, point.parameter, point.states));
            }
        }
        return folds;
    }

    void addHopfOrigin(const SpecialPoint& hopf) {
        const Vector position = positionAt(system_, hopf.parameter, hopf.states);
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

    bool isToBeFollowed(const Origin& origin) const {
        return !origin.isUsed && origin.doublings <= options_.doublings && !origin.isInUnstableCascade;
    }

    void followOrigins() {
        for (; nextOrigin_ < sizeOf(origins_) && !shouldStop(); ++nextOrigin_) {
            Origin& origin = origins_[nextOrigin_];
            if (!isToBeFollowed(origin)) {
                unfollowedDoublings_ += origin.isUsed || origin.isInUnstableCascade ? 0 : 1;
                unfollowedUnstable_ += !origin.isUsed && origin.isInUnstableCascade ? 1 : 0;
                continue;
            }
            origin.isUsed = true;
            traceLaterOriginsAhead();
            if (origin.station.type == PointType::CycleBranch) {
                followCrossing(origin);
            } else if (origin.ticket && !ahead_.takeBack(*origin.ticket)) {
                ahead_.finish(*origin.ticket, monitor_);
                adopt(origin, std::move(origin.tracedAhead));
            } else {
                followFrom(origin, firstCycleFrom(origin.station, tracer_));
            }
        }
    }

    /// The family in hand may yet end at one of them, whose own is then dropped.
    void traceLaterOriginsAhead() {
        for (Origin& origin : origins_) {
            if (origin.ticket || !isToBeFollowed(origin) || origin.station.type == PointType::CycleBranch) {
                continue;
            }
            origin.ticket = ahead_.add([this, &origin](const Monitor& monitor) {
                SteadySystem system = spare_;
                FamilyTracer tracer(system, scaling_, folds_, options_.at, monitor);
                if (const std::optional<CycleStation> first = firstCycleFrom(origin.station, tracer)) {
                    origin.tracedAhead = tracer.trace(*first, [](const TracedFamily&) {});
                }
            });
        }
    }

    void followCrossing(const Origin& origin) {
        const CycleStation& start = origin.station;
        const std::optional<Cycle> direction = tracer_.crossingDirection(start.cycle, start.tangent);
        if (!direction) {
            adopt(origin, {});
            return;
        }
        for (const double side : {1.0, -1.0}) {
            const std::optional<CycleStation> first = tracer_.stepOff(start.cycle, direction->times(side));
            if (!first || !isKnown(first->cycle)) {
                followFrom(origin, first);
            }
        }
    }

    void followFrom(const Origin& origin, const std::optional<CycleStation>& first) {
        shown_ = {cyclePointOf(origin.station, system_)};
        finishFrom(origin, first ? traceShown(*first) : TracedFamily());
    }

    void adopt(const Origin& origin, TracedFamily family) {
        shown_ = {cyclePointOf(origin.station, system_)};
        for (const CycleStation& station : family.stations) {
            shown_.push_back(cyclePointOf(station, system_));
        }
        finishFrom(origin, std::move(family));
    }

    void finishFrom(const Origin& origin, TracedFamily family) {
        if (family.stations.empty()) {
            diagram_.warnOfCut("no cycle could be started from the " +
                               nounFor(origin.station.type.value_or(PointType::Hopf)) + " at " +
                               parameterText(origin.station.cycle));
            return;
        }
        finishEnd(family, shown_);
        record(std::move(family), origin.doublings);
    }

    void followBothWays(const CycleStation& seed) {
        shown_.clear();
        CycleStation backwards = seed;
        backwards.tangent = seed.tangent.times(-1);
        TracedFamily family = traceShown(backwards);
        finishEnd(family, shown_);
        if (family.end != FamilyEnd::Closed) {
            std::ranges::reverse(shown_);
            std::ranges::reverse(family.stations);
            for (CycleStation& station : family.stations) {
                station.tangent = station.tangent.times(-1);
            }
            shown_.pop_back();
            const TracedFamily onwards = traceShown(seed);
            finishEnd(onwards, shown_);
            family.stations.insert(family.stations.end(), onwards.stations.begin() + 1, onwards.stations.end());
        }
        record(std::move(family), 0);
    }

    /// Traces a family and appends its cycles to `shown_`.
    TracedFamily traceShown(const CycleStation& start) {
        const int offset = sizeOf(shown_);
        const auto catchUp = [&](const TracedFamily& family) {
            while (sizeOf(shown_) - offset < sizeOf(family.stations)) {
                shown_.push_back(cyclePointOf(family.stations[sizeOf(shown_) - offset], system_));
            }
        };
        TracedFamily family = tracer_.trace(start, [&](const TracedFamily& part) {
            catchUp(part);
            publishPartial();
        });
        catchUp(family);
        for (int i = 0; i < sizeOf(family.stations); ++i) {
            shown_[offset + i].type = family.stations[i].type;
        }
        return family;
    }

    void finishEnd(const TracedFamily& family, std::vector<CyclePoint>& points) {
        const Cycle& last = family.stations.back().cycle;
        const std::string place =
            "a family of cycles was cut short at " + parameterText(last) + ", period " + briefNumber(last.period(), 4);
        switch (family.end) {
        case FamilyEnd::Shrank: joinOrigin(last, PointType::Hopf, points); break;
        case FamilyEnd::Halved: joinOrigin(last, PointType::PeriodDoubling, points); break;
        case FamilyEnd::OnFold: points.back().endsOnFold = true; break;
        case FamilyEnd::Unbounded: diagram_.warnOfCut(place + ": its size or period grows without bound"); break;
        case FamilyEnd::Stuck: diagram_.warnOfCut(place + ": the next cycle could not be computed"); break;
        case FamilyEnd::TooLong:
            diagram_.warnOfCut(place + ", by the limit of " + counted(mostFamilySteps, "step"));
            break;
        default: break;
        }
    }

    /// Ends a family at the origin that it has run into. If its parent is not known yet, that is followed later.
    void joinOrigin(const Cycle& last, PointType type, std::vector<CyclePoint>& points) {
        const CycleScale scale = tracer_.scaleOf(last);
        const auto distanceTo = [&](const Origin& origin) {
            const Cycle& cycle = origin.station.cycle;
            const Vector shift = cycle.orbit.nodes.rowwise().maxCoeff() - last.orbit.nodes.rowwise().maxCoeff();
            return origin.station.type != type
                       ? infinity
                       : std::abs(cycle.parameter - last.parameter) / scale.parameter +
                             0.1 * (std::abs(cycle.logPeriod - last.logPeriod) + scaledSize(shift, scale.states));
        };
        const auto nearest = std::ranges::min_element(origins_, {}, distanceTo);
        if (nearest != origins_.end() && distanceTo(*nearest) < 0.02) {
            if (!std::exchange(nearest->isUsed, true) && nearest->ticket) {
                ahead_.drop(*nearest->ticket);
            }
            points.push_back(cyclePointOf(nearest->station, system_));
        } else if (type == PointType::PeriodDoubling) {
            unknownParents_.push_back(last);
        }
    }

    void record(TracedFamily family, int doublings) {
        const int index = sizeOf(diagram_.families);
        markStability(shown_);
        const std::vector<CycleStation>& stations = family.stations;
        const auto isStableAt = [&stations](int i) {
            return i >= 0 && i < sizeOf(stations) && !stations[i].type && !stations[i].multipliers.empty() &&
                   std::abs(stations[i].multipliers.front()) < 1;
        };
        for (int i = 0; i < sizeOf(stations); ++i) {
            if (const std::optional<PointType> type = stations[i].type;
                type && addSpecialPoint(stations[i], *type, index)) {
                addOriginAt(stations[i], doublings, isStableAt(i - 1) || isStableAt(i + 1));
            }
        }
        diagram_.families.push_back({std::exchange(shown_, {})});
        traced_.push_back(std::move(family));
    }

    bool addSpecialPoint(const CycleStation& station, PointType type, int family) {
        const auto isSame = [&](const CycleStation& other) {
            return other.type == type &&
                   std::abs(other.cycle.parameter - station.cycle.parameter) <
                       1e-6 * options_.parameter.range.width() &&
                   looksSame(other.cycle, station.cycle, 2e-3);
        };
        if (std::ranges::any_of(special_, isSame)) {
            return false;
        }
        special_.push_back(station);
        SpecialPoint point{
            .type = type, .branch = family, .parameter = station.cycle.parameter, .period = station.cycle.period()};
        for (const Range extent : cyclePointOf(station, system_).extents) {
            point.states.push_back(extent.high);
        }
        diagram_.points.push_back(std::move(point));
        return true;
    }

    void addOriginAt(const CycleStation& station, int doublings, bool bordersStable) {
        if (station.type == PointType::PeriodDoubling) {
            const Cycle twice = twoLapsOf(station.cycle, std::numbers::ln2);
            const bool hasChild = std::ranges::any_of(joinedChildren_, [&](const Cycle& child) {
                return std::abs(child.parameter - twice.parameter) < 1e-3 * options_.parameter.range.width() &&
                       looksSame(child, twice, 0.03);
            });
            origins_.push_back({{twice, twoLapsOf(station.tangent, 0), {}, station.type},
                                doublings + 1,
                                hasChild,
                                doublings > 0 && !bordersStable});
        } else if (station.type == PointType::CycleBranch) {
            origins_.push_back({station, doublings});
        }
    }

    bool isKnown(const Cycle& cycle) {
        return std::ranges::any_of(traced_,
                                   [&](const TracedFamily& family) { return tracer_.belongsTo(cycle, family); });
    }

    void addProbes(const std::vector<double>& values) {
        for (const double parameter : values) {
            for (const Vector& start : startsAt(diagram_, system_, parameter, probedValues_++)) {
                Probe& probe = probes_.emplace_back();
                probe.ticket = ahead_.add([this, &probe, start, parameter](const Monitor& monitor) {
                    SteadySystem system = spare_;
                    if (const std::optional<Cycle> guess =
                            cycleAtEndOf(runUntilSettled(system, start, monitor).path, system, parameter)) {
                        probe.found = FamilyTracer(system, scaling_, {}, {}, monitor).settle(*guess);
                    }
                });
            }
        }
    }

    void followIfNew(const std::optional<CycleStation>& seed) {
        // A chaotic run passes near countless unstable cycles; they are not what the process does.
        if (seed && !shouldStop() && !seed->multipliers.empty() && std::abs(seed->multipliers.front()) < 0.9999 &&
            !isKnown(seed->cycle) && !isDoubledTooOften(seed->cycle)) {
            followBothWays(*seed);
            followParents();
            followOrigins();
        }
    }

    /// Whether a cycle is probably a descendant of a doubling that lies beyond the stated depth.
    bool isDoubledTooOften(const Cycle& cycle) const {
        return std::ranges::any_of(origins_, [&](const Origin& origin) {
            const double octaves = (cycle.logPeriod - origin.station.cycle.logPeriod) / std::numbers::ln2;
            return !origin.isUsed && origin.doublings > options_.doublings && octaves > -0.2 &&
                   std::abs(octaves - std::round(octaves)) < 0.2;
        });
    }

    void followParents() {
        while (!unknownParents_.empty() && !shouldStop()) {
            joinedChildren_.push_back(unknownParents_.back());
            unknownParents_.pop_back();
            const std::optional<CycleStation> parent = tracer_.settle(oneLapOf(joinedChildren_.back(), 2));
            if (parent && !isKnown(parent->cycle)) {
                followBothWays(*parent);
            }
        }
    }

    void publishPartial() {
        if (publish_) {
            pacer_.whenDue([this] {
                Diagram partial = diagram_;
                partial.families.push_back({shown_});
                markStability(partial.families.back().points);
                publish_(partial);
            });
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
    FamilyTracer tracer_;
    const SteadySystem spare_; ///< Other threads work on copies of it.
    Pacer pacer_;
    std::deque<Origin> origins_; ///< Grows while its members are in use.
    int nextOrigin_ = 0;
    int unfollowedDoublings_ = 0;
    int unfollowedUnstable_ = 0;
    std::vector<TracedFamily> traced_;
    std::vector<CycleStation> special_;
    /// The last cycles of doubled families that ended on a parent which was not known at the time.
    std::vector<Cycle> unknownParents_;
    std::vector<Cycle> joinedChildren_;
    std::vector<CyclePoint> shown_; ///< The family in hand.
    std::deque<Probe> probes_;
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
        diagram.warnings.push_back(model.dependsOnTime() ? "cycles were not searched for, because the rates depend on t"
                                                         : "cycles were not searched for; they have a limit of " +
                                                               counted(mostCycleStates, "state"));
        return;
    }
    CycleBuilder(diagram, system, options, monitor, publish).run();
    diagram.hasCycleSearch = true;
    warnOfCyclesOutsideRanges(diagram, model, setting);
    warnOfSwitchesOnCycles(diagram, model, setting, options.parameter.index);
    if (monitor.isCancelled()) {
        diagram.failure = {{}, "the search for cycles was cancelled and is incomplete"};
    } else if (diagram.failure && !diagram.families.empty()) {
        diagram.warnings.push_back(std::exchange(diagram.failure, std::nullopt).value_or(Diagnostic()).message);
    }
}

} // namespace retort
