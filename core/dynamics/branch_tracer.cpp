#include "dynamics/branch_tracer.h"

#include "model/fault.h"
#include "support/text.h"
#include "support/work_ahead.h"

namespace retort {

BranchTracer::BranchTracer(SteadySystem& system, const CurveScaling& scaling, const Monitor& monitor)
    : system_(system), scaling_(scaling), monitor_(monitor), curve_(system, scaling), solver_(curve_),
      inspector_(system, solver_), parameter_(system.size()) {}

bool BranchTracer::isInside(const Vector& position) {
    system_.moveTo(position);
    return std::min(system_.clearance(), solver_.clearance(position, system_.bounds())) >= -boundTolerance;
}

bool BranchTracer::liesOn(const Vector& position, const TracedBranch& branch) {
    const Vector scale = scaling_.at(position);
    const auto distance = [&](const Vector& a, const Vector& b) { return (a - b).cwiseQuotient(scale).norm(); };
    for (int i = 0; i < sizeOf(branch.stations); ++i) {
        const Station& a = branch.stations[i];
        const Station& b = branch.stations[std::min(i + 1, sizeOf(branch.stations) - 1)];
        if (distance(position, a.position) <= 1.1 * distance(a.position, b.position) + 1e-6 &&
            solver_.liesBetween(position, a, b)) {
            return true;
        }
    }
    return false;
}

TracedBranch BranchTracer::trace(const CurvePoint& seed,
                                 const std::function<void(const std::vector<Station>&)>& onProgress) {
    TracedBranch back;
    WorkAhead ahead;
    const WorkAhead::Ticket otherWay = ahead.add([&, system = system_](const Monitor& monitor) mutable {
        BranchTracer other(system, scaling_, monitor);
        other.cutBranches_ = cutBranches_;
        back = other.traceHalf(seed.reversed(), [](const std::vector<Station>&) {});
    });
    TracedBranch branch = traceHalf(seed, onProgress);
    if (branch.isClosed) {
        return branch;
    }
    if (ahead.takeBack(otherWay)) {
        back = traceHalf(seed.reversed(), onProgress);
    } else {
        ahead.finish(otherWay, monitor_);
    }
    for (Station& station : back.stations) {
        static_cast<CurvePoint&>(station) = station.reversed();
    }
    branch.stations.insert(branch.stations.begin(), back.stations.rbegin(), back.stations.rend() - 1);
    branch.notes.insert(branch.notes.end(), back.notes.begin(), back.notes.end());
    if (!branch.notes.empty()) {
        cutBranches_.push_back(branch);
    }
    return branch;
}

TracedBranch BranchTracer::traceHalf(const CurvePoint& seed,
                                     const std::function<void(const std::vector<Station>&)>& onProgress) {
    TracedBranch half{.stations = {inspector_.stationAt(seed)}};
    const WalkEnd end = walkCurve(solver_, seed, [&](const Arc& arc) {
        // A branch that was cut short may be met again from its other side.
        const auto retraces = [&](const TracedBranch& earlier) {
            return arc.length > 1e-3 && liesOn(arc.middle.position, earlier) && liesOn(arc.end.position, earlier);
        };
        if (monitor_.isCancelled() || std::ranges::any_of(cutBranches_, retraces)) {
            return ArcVerdict::Stop;
        }
        const bool isSound = arc.isShortest || curve_.isUneventful(arc, solver_);
        std::optional<std::vector<Station>> more =
            isSound ? inspector_.inspect(half.stations.back(), arc) : std::nullopt;
        if (!more) {
            return ArcVerdict::Shorten;
        }
        if (more->back().spectrum.eigenvalues.empty()) {
            half.notes.push_back("a branch was cut short at " + placeText(arc.start.position) +
                                 ": the eigenvalues could not be computed");
            return ArcVerdict::Stop;
        }
        if (!appendInside(std::move(*more), half.stations)) {
            return ArcVerdict::Stop;
        }
        onProgress(half.stations);
        const std::optional<int> runaway = scaling_.runaway(arc.end.position);
        if (runaway && !system_.bounds()[*runaway].isBounded()) {
            half.notes.push_back(inQuotes(system_.model().states()[system_.coordinates().independent[*runaway]].name) +
                                 " grows without bound; its branch was left at " + placeText(arc.end.position));
            return ArcVerdict::Stop;
        }
        return ArcVerdict::Accept;
    });
    half.isClosed = end == WalkEnd::Closed;
    if (end == WalkEnd::Stuck) {
        explainDeadEnd(half);
    } else if (end == WalkEnd::TooLong) {
        half.notes.push_back("a branch was cut short at " + placeText(half.stations.back().position) +
                             " by the limit of " + counted(mostWalkSteps, "step"));
    }
    return half;
}

/// False when the branch has left the ranges; it then ends on their edge.
bool BranchTracer::appendInside(std::vector<Station> more, std::vector<Station>& stations) {
    for (Station& station : more) {
        if (!isInside(station.position)) {
            const CurvePoint exit = exitBetween(stations.back(), station);
            if (solver_.distance(exit.position, stations.back().position) > boundTolerance) {
                stations.push_back(inspector_.stationAt(exit));
            }
            return false;
        }
        // A special point takes the place of a plain one that it all but coincides with.
        if (stations.size() > 1 && station.type && !stations.back().type &&
            solver_.distance(station.position, stations.back().position) < 1e-6) {
            stations.pop_back();
        }
        stations.push_back(std::move(station));
    }
    return true;
}

CurvePoint BranchTracer::exitBetween(const CurvePoint& inside, const CurvePoint& outside) {
    CurvePoint exit = solver_.exitBetween(inside, outside, system_.bounds());
    if (isInside(exit.position)) {
        return exit;
    }
    // It is a state fixed by a conservation law that leaves its range.
    return solver_.zeroBetween(inside, exit, [this](const CurvePoint& point) {
        system_.moveTo(point.position);
        return system_.clearance() + 0.1 * boundTolerance;
    });
}

void BranchTracer::explainDeadEnd(TracedBranch& half) {
    const Station& last = half.stations.back();
    const Vector beyond = last.position + 1e-5 * last.tangent;
    // Equations often cease to be defined at the very edge of a range; the branch is complete then.
    if (!isInside(beyond)) {
        return;
    }
    system_.moveTo(beyond);
    const auto fault = findFaultInRates(system_.model().equations(), system_.parameters(), {0, system_.states()});
    half.notes.push_back("a branch ends at " + placeText(last.position) + ": " +
                         (fault ? "just beyond, " + fault->message : "the equations jump or are singular there"));
}

void BranchTracer::addStationsAt(double parameter, TracedBranch& branch) {
    std::vector<Station>& stations = branch.stations;
    for (Station& station : stations) {
        if (std::abs(station.position[parameter_] - parameter) <= 1e-11 * scaling_.at(station.position)[parameter_]) {
            station.position[parameter_] = parameter;
        }
    }
    for (int i = sizeOf(stations) - 1; i > 0; --i) {
        const double before = stations[i - 1].position[parameter_];
        const double after = stations[i].position[parameter_];
        if (std::min(before, after) < parameter && parameter < std::max(before, after)) {
            stations.insert(stations.begin() + i, inspector_.stationAt(solver_.whereEquals(stations[i - 1], stations[i],
                                                                                           parameter_, parameter)));
        }
    }
}

std::string BranchTracer::placeText(const Vector& position) {
    system_.moveTo(position);
    const Model& model = system_.model();
    std::vector<std::string> states;
    for (int i = 0; i < std::min(model.stateCount(), 3); ++i) {
        states.push_back(quantityText(model.states()[i].name, system_.states()[i], model.states()[i].unit, 4));
    }
    const Parameter& parameter = model.parameters()[system_.freeParameters().front().index];
    return quantityText(parameter.name, position[parameter_], parameter.unit) + " (" + joined(states, ", ") + ")";
}

} // namespace retort
