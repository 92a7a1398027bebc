#include "dynamics/branches/branch_tracer.h"

#include "model/evaluation/fault.h"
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
    branch.asymptotes.insert(branch.asymptotes.end(), back.asymptotes.begin(), back.asymptotes.end());
    if (!branch.notes.empty() || !branch.asymptotes.empty()) {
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
        if (!appendInside(std::move(*more), half)) {
            return ArcVerdict::Stop;
        }
        onProgress(half.stations);
        return endsInRunaway(half) ? ArcVerdict::Stop : ArcVerdict::Accept;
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

/// Digits below a ten-millionth of the range are those of the extrapolation.
double BranchTracer::tidyLimit(double parameter) const {
    const Range range = system_.bounds()[parameter_];
    const double size = range.low > 0 ? std::min(range.width(), std::abs(parameter)) : range.width();
    const double resolution = std::pow(10, std::floor(std::log10(1e-7 * size)));
    return std::round(parameter / resolution) * resolution + 0.0;
}

/// If x goes as (limit - p)^-a, then x/(dx/dp) = (limit - p)/a, a line in p that is zero at the limit. Returns whether
/// the end of the branch follows such a law in this unknown, or stands upright as it does on a logarithm.
bool BranchTracer::noteAsymptote(int unknown, TracedBranch& half) const {
    constexpr int stride = 6;
    std::vector<Station>& stations = half.stations;
    const auto stationAt = [&](int back) -> const Station& {
        return stations[std::max(0, sizeOf(stations) - 1 - back * stride)];
    };
    const auto distanceOf = [&](const Station& station) {
        return station.position[unknown] * station.tangent[parameter_] / station.tangent[unknown];
    };
    const auto powerAt = [&](int back) {
        return (stationAt(back).position[parameter_] - stationAt(back + 1).position[parameter_]) /
               (distanceOf(stationAt(back + 1)) - distanceOf(stationAt(back)));
    };
    const Station last = stations.back();
    const bool isUpright = inspector_.isUpright(last);
    const double rest = isUpright ? 0 : powerAt(0) * distanceOf(last);
    const bool followsPower = powerAt(0) > 0 && std::abs(powerAt(1) / powerAt(0) - 1) < 0.1;
    const bool isBounded = system_.bounds()[unknown].isBounded();
    if (!(std::abs(rest) < (isBounded ? 1e-3 : 1e-2) * system_.bounds()[parameter_].width()) ||
        (isBounded && (isUpright || !followsPower))) {
        return false;
    }
    const auto leaning = std::find_if(stations.rbegin(), stations.rend() - 1,
                                      [this](const Station& station) { return !inspector_.isUpright(station); });
    half.asymptotes.push_back({tidyLimit(last.position[parameter_] + rest), leaning->tangent[parameter_] > 0,
                               system_.coordinates().independent[unknown], last.position[unknown] > 0});
    // Past a corner the upright part is a line of neutral states. Otherwise it is only lost in rounding.
    if (std::abs(inspector_.parameterSlope(*leaning)) < 1e-6) {
        stations.erase(leaning.base(), stations.end());
    }
    return true;
}

bool BranchTracer::endsInRunaway(TracedBranch& half) {
    const Vector reached = half.stations.back().position;
    const bool isNeutralLine =
        inspector_.isUpright(half.stations.front()) && inspector_.isUpright(half.stations.back());
    const std::optional<int> runaway = scaling_.runaway(reached, isNeutralLine ? 2 : usualRunaway);
    if (!runaway || system_.bounds()[*runaway].isBounded()) {
        return false;
    }
    if (!isNeutralLine && !noteAsymptote(*runaway, half)) {
        half.notes.push_back(inQuotes(system_.model().outputs()[system_.coordinates().independent[*runaway]].name) +
                             " grows by many orders of magnitude; its branch was left at " + placeText(reached));
    }
    return true;
}

/// A var that linear balances decide may leave its range through a pole, past which the states go on smoothly.
void BranchTracer::endAtEdge(const CurvePoint& outside, TracedBranch& half) {
    const CurvePoint inside = static_cast<const CurvePoint&>(half.stations.back());
    const CurvePoint exit = exitBetween(inside, outside);
    if (solver_.distance(exit.position, inside.position) <= boundTolerance) {
        return;
    }
    const auto valuesAt = [this](const CurvePoint& point) {
        system_.moveTo(point.position);
        return toVector(system_.statesAndVars());
    };
    const Vector before = valuesAt(inside);
    const Vector growth =
        valuesAt(exit).cwiseAbs().cwiseQuotient(before.cwiseAbs().cwiseMax(valuesAt(outside).cwiseAbs()));
    const auto pole = std::find_if(growth.begin() + system_.solvedModel().stateCount(), growth.end(),
                                   [](double factor) { return factor > 1e3; });
    if (pole == growth.end()) {
        half.stations.push_back(inspector_.stationAt(exit));
        // A generous range ends a branch that is well on its way to infinity.
        for (int i = 0; i < system_.size(); ++i) {
            const Range range = system_.bounds()[i];
            if ((exit.position[i] == range.low || exit.position[i] == range.high) &&
                std::abs(exit.position[i]) > std::abs(inside.position[i]) && noteAsymptote(i, half)) {
                return;
            }
        }
        return;
    }
    for (const double fraction : {0.5, 0.75, 0.9, 0.99}) {
        if (const std::optional<CurvePoint> point = solver_.between(inside, exit, fraction)) {
            half.stations.push_back(inspector_.stationAt(*point));
        }
    }
    const auto output = static_cast<int>(pole - growth.begin());
    half.asymptotes.push_back(
        {tidyLimit(exit.position[parameter_]), inside.tangent[parameter_] > 0, output, before[output] > 0});
}

/// False when the branch has left the ranges; it then ends on their edge.
bool BranchTracer::appendInside(std::vector<Station> more, TracedBranch& half) {
    std::vector<Station>& stations = half.stations;
    for (Station& station : more) {
        if (!isInside(station.position)) {
            endAtEdge(station, half);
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
    // It is a var, or a state fixed by a conservation law, that leaves its range.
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
    const auto fault = findFaultInRates(system_.solvedModel().equations(), system_.parameters(), {0, system_.states()});
    half.notes.push_back("a branch ends at " + placeText(last.position) + ": " +
                         (fault ? "just beyond, " + fault->message : "the equations jump or are singular there"));
}

std::vector<Station> BranchTracer::withStationsAt(std::span<const double> parameters, std::vector<Station> stations) {
    for (Station& station : stations) {
        double& own = station.position[parameter_];
        const double tolerance = 1e-11 * scaling_.at(station.position)[parameter_];
        const auto near = std::ranges::lower_bound(parameters, own - tolerance);
        own = near != parameters.end() && *near <= own + tolerance ? *near : own;
    }
    std::vector<Station> all{stations.front()};
    for (int i = 1; i < sizeOf(stations); ++i) {
        const double before = stations[i - 1].position[parameter_];
        const double after = stations[i].position[parameter_];
        const auto first = std::ranges::upper_bound(parameters, std::min(before, after));
        const auto count = std::ranges::lower_bound(parameters, std::max(before, after)) - first;
        for (int k = 0; k < count; ++k) {
            const double value = first[before < after ? k : count - 1 - k];
            all.push_back(inspector_.stationAt(solver_.whereEquals(stations[i - 1], stations[i], parameter_, value)));
        }
        all.push_back(stations[i]);
    }
    return all;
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
