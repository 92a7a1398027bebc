#include "dynamics/branches/steady_diagram.h"

#include "dynamics/branches/branch_tracer.h"
#include "dynamics/branches/hopf.h"
#include "dynamics/steady/box_search.h"
#include "dynamics/steady/steady_search.h"
#include "model/evaluation/fault.h"
#include "support/parallel.h"
#include "support/text.h"

namespace retort {
namespace {

/// Parameter values to search at: just inside both ends, then ever more finely spread, evenly and also evenly in the
/// logarithm where the range spans decades. None is a round number, since bifurcations often are.
double sampleValue(Range range, int index) {
    constexpr double inset = 1.37e-5;
    const double spread = std::fmod(0.6180339887 * index, 1);
    const bool isLogarithmic = range.low >= 0 && range.high > 20 * range.low;
    if (index < 2) {
        const double step = inset * (isLogarithmic && range.low > 0 ? range.low : range.width());
        return index == 0 ? range.low + step : range.high - inset * range.width();
    }
    const double least = std::max(range.low, range.low > 0 ? 0 : 1e-4 * range.high);
    return isLogarithmic && index % 2 == 1 ? least * std::pow(range.high / least, spread) : range.at(spread);
}

/// The regular steady states at one parameter value. Sample -1 is at the user's own setting.
std::vector<Vector> seedsAt(SteadySystem system, int sample, const Monitor& monitor) {
    const int parameter = system.size();
    const Range range = system.bounds()[parameter];
    const int guesses = system.isCostly() ? 2 : 8;
    Vector start = system.start();
    const double nudged =
        start[parameter] + 1.37e-5 * std::min(range.width(), std::abs(start[parameter]) + 1e-3 * range.width());
    start[parameter] =
        sample < 0 ? std::clamp(nudged, sampleValue(range, 0), sampleValue(range, 1)) : sampleValue(range, sample);
    SteadySearch search(system, start, monitor);
    search.tryFrom(start);
    if (sample >= 2 || !search.exhaust(1000)) {
        search.scatter(sample < 2 ? 3 * guesses : guesses, sample + 1);
    }
    if (sample < 0 && !system.isCostly() && search.found().empty()) {
        search.tryEndOfRun();
    }
    std::vector<Vector> seeds = search.found();
    std::erase_if(seeds, [&system](const Vector& state) { return nullity(system, state) > 0; });
    return seeds;
}

std::vector<Vector> findSeeds(const SteadySystem& system, int firstSample, int samples, const Monitor& monitor) {
    std::vector<std::vector<Vector>> found(samples);
    forEachInParallel(samples, monitor.withoutProgress(),
                      [&](int i, const Monitor& own) { found[i] = seedsAt(system, firstSample + i, own); });
    std::vector<Vector> seeds;
    for (std::vector<Vector>& atSample : found) {
        std::ranges::move(atSample, std::back_inserter(seeds));
    }
    return seeds;
}

class DiagramBuilder {
public:
    DiagramBuilder(SteadySystem& system, const std::vector<Vector>& samples, const DiagramOptions& options,
                   const Monitor& monitor, const DiagramListener& publish)
        : system_(system), scaling_(system, samples), tracer_(system, scaling_, monitor), at_(options.at),
          monitor_(monitor), publish_(publish), diagram_{.warnings = system.assumptions()} {
        std::ranges::sort(at_);
        at_.erase(std::unique(at_.begin(), at_.end()), at_.end());
    }

    /// Traces the branch through a steady state unless it is known, and then the branches that cross it.
    void addBranchThrough(const Vector& seed) {
        for (std::vector<Vector> pending{seed}; !pending.empty() && !shouldStop();) {
            const std::optional<CurvePoint> start = tracer_.solver().near(pending.back());
            pending.pop_back();
            if (start && tracer_.isInside(start->position) && !runsAlongEnd(*start) && !isKnown(start->position)) {
                TracedBranch branch = tracer_.trace(start->tangent[system_.size()] < 0 ? start->reversed() : *start,
                                                    [this](const std::vector<Station>& part) { publishWith(part); });
                addSeedsAtCrossings(branch, pending);
                record(std::move(branch));
            }
        }
    }

    /// Searches the whole range of states and parameter for curves that no seed led to.
    void exhaust(int mostBoxes) {
        const auto account = [this](const Box& part, bool isUnique) { return accountFor(part, isUnique); };
        diagram_.isExhaustive =
            canSearchBoxes(system_) && searchBoxes(system_, system_.bounds(), mostBoxes,
                                                   {.isCancelled = [this] { return shouldStop(); }}, account);
    }

    Diagram& diagram() { return diagram_; }

private:
    bool shouldStop() const { return sizeOf(traced_) >= mostBranches || monitor_.isCancelled(); }

    /// Where a range ends at a zero flow or rate constant, every state of a whole line is steady. That is no branch.
    bool runsAlongEnd(const CurvePoint& point) const {
        const int parameter = system_.size();
        const double scale = scaling_.at(point.position)[parameter];
        const Range range = system_.bounds()[parameter];
        return std::abs(point.tangent[parameter]) < 1e-12 * scale &&
               std::min(point.position[parameter] - range.low, range.high - point.position[parameter]) <
                   boundTolerance * scale;
    }

    bool isKnown(const Vector& position) {
        return std::ranges::any_of(traced_,
                                   [&](const TracedBranch& branch) { return tracer_.liesOn(position, branch); });
    }

    bool accountFor(const Box& part, bool isUnique) {
        const Vector centre = centreOf(part);
        const auto isNear = [&](const Vector& crossing) { return tracer_.solver().distance(centre, crossing) < 1e-2; };
        if (!isUnique && std::ranges::any_of(crossings_, isNear)) {
            return true;
        }
        const std::optional<CurvePoint> point = tracer_.solver().near(centre);
        if (!point) {
            return false;
        }
        const bool isInPart = std::ranges::equal(part, point->position, [](Range side, double value) {
            return std::abs(value - side.at(0.5)) <= 0.6 * side.width() + 1e-12 * std::abs(value);
        });
        if (!tracer_.isInside(point->position)) {
            return !isUnique;
        }
        addBranchThrough(point->position);
        return isInPart || !isUnique;
    }

    std::optional<CurvePoint> stepOff(const Station& crossing, double side, const TracedBranch& branch) {
        const Vector direction = side * crossing.otherTangent;
        for (const double step : {3.1e-3, 3.1e-4, 3.1e-5}) {
            std::optional<CurvePoint> point =
                tracer_.solver().across(crossing.position + step * direction, direction, 0.3 * step);
            if (point && tracer_.isInside(point->position) && !tracer_.liesOn(point->position, branch)) {
                return point;
            }
        }
        return std::nullopt;
    }

    void addSeedsAtCrossings(TracedBranch& branch, std::vector<Vector>& seeds) {
        for (Station& station : branch.stations) {
            if (station.otherTangent.size() == 0) {
                continue;
            }
            crossings_.push_back(station.position);
            for (const double side : {-1.0, 1.0}) {
                if (const std::optional<CurvePoint> point = stepOff(station, side, branch)) {
                    seeds.push_back(point->position);
                    station.type = runsAlongEnd(*point) ? std::nullopt : station.type;
                }
            }
        }
    }

    void record(TracedBranch traced) {
        diagram_.branches.push_back(branchOf(tracer_.withStationsAt(at_, traced.stations)));
        diagram_.branches.back().asymptotes = traced.asymptotes;
        for (const std::string& note : traced.notes) {
            diagram_.warnOfCut(note);
        }
        for (const Station& station : traced.stations) {
            if (station.type) {
                addSpecialPoint(station, *station.type);
            }
        }
        const auto jump = std::ranges::find_if(traced.stations, &Station::jumps);
        if (jump != traced.stations.end()) {
            diagram_.warnings.push_back(
                "an eigenvalue jumps across the imaginary axis, as at a kink of the equations, at " +
                tracer_.placeText(jump->position) +
                (std::count_if(jump, traced.stations.end(), std::mem_fn(&Station::jumps)) > 2 ? " and further on"
                                                                                              : ""));
        }
        traced_.push_back(std::move(traced));
        publishWith({});
    }

    void addSpecialPoint(const Station& station, PointType type) {
        // Where symmetry makes several branches turn at one branch point, none of the turns is a fold.
        const auto coincides = [&](const Station& other) {
            return tracer_.solver().distance(other.position, station.position) < 1e-4;
        };
        if (type == PointType::Fold && std::ranges::any_of(special_, [&](const Station& other) {
                return other.type == PointType::Branch && coincides(other);
            })) {
            return;
        }
        const auto isSame = [&](const Station& other) {
            return other.type == type &&
                   std::abs(other.frequency - station.frequency) <=
                       1e-6 * station.frequency + (type == PointType::Hopf ? 0 : infinity) &&
                   tracer_.solver().distance(other.position, station.position) <
                       (type == PointType::Branch ? 1e-4 : 1e-8);
        };
        if (std::ranges::any_of(special_, isSame)) {
            return;
        }
        special_.push_back(station);
        system_.moveTo(station.position);
        SpecialPoint point{type, sizeOf(diagram_.branches) - 1, station.position[system_.size()], system_.ownStates()};
        if (type == PointType::Hopf) {
            const HopfNormalForm form = hopfNormalForm(system_, station.frequency);
            point.frequency = station.frequency;
            point.lyapunovCoefficient = form.lyapunovCoefficient;
            point.criticality = form.criticality;
        }
        diagram_.points.push_back(std::move(point));
    }

    Branch branchOf(const std::vector<Station>& stations) {
        Branch branch;
        for (const Station& station : stations) {
            system_.moveTo(station.position);
            branch.points.push_back({station.position[system_.size()], system_.ownStates(), station.spectrum,
                                     station.type, system_.unknownVars()});
        }
        return branch;
    }

    void publishWith(const std::vector<Station>& unfinished) {
        if (publish_) {
            pacer_.whenDue([&] {
                Diagram partial = diagram_;
                partial.branches.push_back(branchOf(unfinished));
                publish_(partial);
            });
        }
    }

    SteadySystem& system_;
    CurveScaling scaling_;
    BranchTracer tracer_;
    std::vector<double> at_;
    const Monitor& monitor_;
    const DiagramListener& publish_;
    Pacer pacer_;
    Diagram diagram_;
    std::vector<TracedBranch> traced_;
    std::vector<Station> special_;
    std::vector<Vector> crossings_;
};

double leastSearched(const Diagram& diagram) {
    double least = infinity;
    for (const Branch& branch : diagram.branches) {
        for (const SteadyPoint& point : branch.points) {
            least = std::min(least, point.spectrum.searchedTo);
        }
    }
    return least;
}

Diagnostic explainEmptyDiagram(const Model& model, const Setting& setting, const Parameter& parameter, bool isCertain) {
    const std::string text =
        std::string(isCertain ? "there is no steady state" : "no isolated steady state was found") +
        " inside the states' ranges for this range of " + inQuotes(parameter.name);
    if (const auto fault = findFaultInRates(model.equations(), setting.parameters, {0, setting.initial})) {
        return {fault->place, text + "; at the initial values, " + fault->message};
    }
    return {{parameter.place.file},
            text + (isCertain ? "" : "; a batch has none, and otherwise better initial values may help")};
}

} // namespace

Diagram traceSteadyDiagram(const Model& model, const Setting& setting, const DiagramOptions& options,
                           const Monitor& monitor, const DiagramListener& publish) {
    SteadySystem system = wellScaledSystem(model, setting, {options.parameter}).withVarsAsUnknowns();
    const bool isThorough = options.effort == Effort::Thorough;
    const bool isLarge = system.isCostly();
    const int firstSamples = isLarge ? 4 : 9;
    const std::vector<Vector> seeds = findSeeds(system, -1, firstSamples, monitor);
    DiagramBuilder builder(system, seeds, options, monitor, publish);
    for (const Vector& seed : seeds) {
        builder.addBranchThrough(seed);
    }
    Diagram& diagram = builder.diagram();
    if (publish) {
        publish(diagram);
    }
    monitor.reportProgress(0.5);
    const bool isSketch = options.effort == Effort::Sketch;
    if (!isSketch) {
        builder.exhaust(isThorough ? 100'000 : 10'000);
    }
    if (!diagram.isExhaustive && !isLarge && !isSketch) {
        for (const Vector& seed : findSeeds(system, firstSamples - 1, isThorough ? 150 : 30, monitor)) {
            builder.addBranchThrough(seed);
        }
    }

    if (const double searchedTo = leastSearched(diagram); searchedTo < infinity) {
        diagram.warnings.push_back(shortSearchWarning(searchedTo));
    }
    if (monitor.isCancelled()) {
        diagram.failure = {{}, "the diagram was cancelled and is incomplete"};
    } else if (diagram.branches.empty()) {
        diagram.failure =
            explainEmptyDiagram(model, setting, model.parameters()[options.parameter.index], diagram.isExhaustive);
    } else if (sizeOf(diagram.branches) >= mostBranches) {
        diagram.warnOfCut("the search stopped at the limit of " + counted(mostBranches, "branch", "branches"));
    } else if (!diagram.isExhaustive && isThorough) {
        diagram.warnings.push_back("there may be more branches: " + whyNotExhaustive(model, setting));
    }
    return std::move(diagram);
}

} // namespace retort
