#include "dynamics/branches/steady_diagram.h"

#include "dynamics/branches/branch_tracer.h"
#include "dynamics/branches/hopf.h"
#include "dynamics/steady/box_search.h"
#include "dynamics/steady/steady_search.h"
#include "model/evaluation/non_finite.h"
#include "support/parallel.h"
#include "support/text.h"

namespace retort {
namespace {

// Distances are in the scale of the continuation.
constexpr double sampleInset = 1.37e-5;    ///< The share of the range by which samples avoid its ends and round values.
constexpr double branchPointRadius = 1e-2; ///< Inside it, the interval search cannot separate the crossing branches.
constexpr double sameBranchPoint = 1e-4;   ///< Closer branch points are one.
constexpr double sameFoldOrHopfPoint = 1e-8; ///< Closer folds, or Hopf points of one frequency, are one.
constexpr std::array switchingSteps{3.1e-3, 3.1e-4, 3.1e-5}; ///< The predictor steps onto a crossing branch.

/// Parameter values to search at: just inside both ends, then ever more finely spread, evenly and also evenly in the
/// logarithm where the range spans decades. None is a round number, since bifurcations often are.
double sampleValue(Range range, int index) {
    const double spread = std::fmod(0.6180339887 * index, 1);
    const bool isLogarithmic = range.low >= 0 && range.high > 20 * range.low;
    if (index < 2) {
        const double step = sampleInset * (isLogarithmic && range.low > 0 ? range.low : range.width());
        return index == 0 ? range.low + step : range.high - sampleInset * range.width();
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
    const double perturbed =
        start[parameter] + sampleInset * std::min(range.width(), std::abs(start[parameter]) + 1e-3 * range.width());
    start[parameter] =
        sample < 0 ? std::clamp(perturbed, sampleValue(range, 0), sampleValue(range, 1)) : sampleValue(range, sample);
    SteadySearch search(system, start, monitor);
    search.tryFrom(start);
    if (sample >= 2 || !search.searchIntervals(1000)) {
        search.multistart(sample < 2 ? 3 * guesses : guesses, sample + 1);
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
        : system_(system), scaling_(system, samples), tracer_(system, scaling_, monitor), at_(options.sortedAt()),
          monitor_(monitor), publish_(publish), diagram_{.warnings = system.assumptions()} {}

    /// Traces the branch through a steady state unless it is known, and then the branches that cross it.
    void addBranchThrough(const Vector& seed) {
        for (std::vector<Vector> pending{seed}; !pending.empty() && !shouldStop();) {
            const std::optional<CurvePoint> start = tracer_.solver().nearestPoint(pending.back());
            pending.pop_back();
            if (start && tracer_.isInside(start->position) && !runsAlongEnd(*start) && !isKnown(start->position)) {
                TracedBranch branch = tracer_.trace(start->tangent[system_.size()] < 0 ? start->reversed() : *start,
                                                    [this](const ContinuationPoints& part) { publishWith(part); });
                addSeedsAtCrossings(branch, pending);
                record(std::move(branch));
            }
        }
    }

    /// Searches the whole range of states and parameter by interval arithmetic, for isolas that no seed led to.
    void searchIntervals(int mostBoxes) {
        const auto account = [this](const Box& part, bool isUnique) { return accountFor(part, isUnique); };
        diagram_.isExhaustive =
            canSearchBoxes(system_) && searchBoxes(system_, system_.bounds(), mostBoxes,
                                                   {.isCancelled = [this] { return shouldStop(); }}, account);
    }

    Diagram& diagram() { return diagram_; }
    double searchedTo() const { return searchedTo_; }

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
        const auto isNear = [&](const Vector& crossing) {
            return tracer_.solver().distance(centre, crossing) < branchPointRadius;
        };
        if (!isUnique && std::ranges::any_of(crossings_, isNear)) {
            return true;
        }
        const std::optional<CurvePoint> point = tracer_.solver().nearestPoint(centre);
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

    /// The first point of the other branch on one side of a branch point.
    std::optional<CurvePoint> switchBranch(const ContinuationPoint& crossing, double side, const TracedBranch& branch) {
        const Vector direction = side * crossing.otherTangent;
        for (const double step : switchingSteps) {
            std::optional<CurvePoint> point =
                tracer_.solver().correctOnHyperplane(crossing.position + step * direction, direction, 0.3 * step);
            if (point && tracer_.isInside(point->position) && !tracer_.liesOn(point->position, branch)) {
                return point;
            }
        }
        return std::nullopt;
    }

    void addSeedsAtCrossings(TracedBranch& branch, std::vector<Vector>& seeds) {
        for (ContinuationPoint& point : branch.points) {
            if (point.otherTangent.size() == 0) {
                continue;
            }
            crossings_.push_back(point.position);
            for (const double side : {-1.0, 1.0}) {
                if (const std::optional<CurvePoint> first = switchBranch(point, side, branch)) {
                    seeds.push_back(first->position);
                    point.type = runsAlongEnd(*first) ? std::nullopt : point.type;
                }
            }
        }
    }

    void record(TracedBranch traced) {
        diagram_.branches.push_back(branchOf(tracer_.withPointsAt(at_, traced.points)));
        diagram_.branches.back().asymptotes = traced.asymptotes;
        for (const SteadyPoint& point : diagram_.branches.back().points) {
            searchedTo_ = std::min(searchedTo_, point.spectrum.searchedTo);
        }
        for (const Message& truncation : traced.truncations) {
            diagram_.warnOfTruncation(truncation);
        }
        for (const ContinuationPoint& point : traced.points) {
            if (point.type) {
                addSpecialPoint(point, *point.type);
            }
        }
        const auto jump = std::ranges::find_if(traced.points, &ContinuationPoint::jumps);
        if (jump != traced.points.end()) {
            const bool recurs = std::count_if(jump, traced.points.end(), std::mem_fn(&ContinuationPoint::jumps)) > 2;
            diagram_.warnings.emplace_back(
                "eigenvalue-jump", "an eigenvalue jumps across the imaginary axis, as at a kink of the equations, at " +
                                       tracer_.placeText(jump->position) + (recurs ? " and further on" : ""));
        }
        traced_.push_back(std::move(traced));
        publishWith({});
    }

    /// Whether a special point repeats a known one. Where symmetry makes several branches turn at one branch point,
    /// none of the turns is a fold.
    bool repeats(const ContinuationPoint& point, const ContinuationPoint& known) {
        const double distance = tracer_.solver().distance(known.position, point.position);
        if (known.type == PointType::Branch) {
            return point.type != PointType::Hopf && distance < sameBranchPoint;
        }
        return known.type == point.type && distance < sameFoldOrHopfPoint &&
               (known.type != PointType::Hopf || std::abs(known.frequency - point.frequency) <= 1e-6 * point.frequency);
    }

    void addSpecialPoint(const ContinuationPoint& point, PointType type) {
        if (std::ranges::any_of(special_, [&](const ContinuationPoint& known) { return repeats(point, known); })) {
            return;
        }
        special_.push_back(point);
        system_.moveTo(point.position);
        SpecialPoint special{type, sizeOf(diagram_.branches) - 1, point.position[system_.size()], system_.ownStates()};
        if (type == PointType::Hopf) {
            const HopfNormalForm form = hopfNormalForm(system_, point.frequency);
            special.frequency = point.frequency;
            special.lyapunovCoefficient = form.lyapunovCoefficient;
            special.criticality = form.criticality;
        }
        diagram_.points.push_back(std::move(special));
    }

    Branch branchOf(const ContinuationPoints& points) {
        Branch branch;
        for (const ContinuationPoint& point : points) {
            system_.moveTo(point.position);
            branch.points.push_back({point.position[system_.size()], system_.ownStates(), point.spectrum, point.type,
                                     system_.unknownVars()});
        }
        return branch;
    }

    void publishWith(const ContinuationPoints& unfinished) {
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
    ContinuationPoints special_;
    std::vector<Vector> crossings_;
    double searchedTo_ = infinity; ///< The least Spectrum::searchedTo of all points.
};

Diagnostic explainEmptyDiagram(const Model& model, const Setting& setting, const Parameter& parameter, bool isCertain) {
    const std::string text =
        std::string(isCertain ? "there is no steady state" : "no isolated steady state was found") +
        " inside the states' ranges for this range of " + inQuotes(parameter.name);
    const MessageKind kind = isCertain ? "no-steady-state" : "steady-state-not-found";
    if (const auto fault = findNonFiniteRate(model.equations(), setting.parameters, {0, setting.initial})) {
        return {fault->place, kind, text + "; at the initial values, " + fault->message};
    }
    return {{parameter.place.file},
            kind,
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
    Diagram& diagram = builder.diagram();
    diagram.integratorCount = integratorCount(model, setting, {options.parameter}, sizeOf(system.coordinates().laws));
    for (const Vector& seed : seeds) {
        builder.addBranchThrough(seed);
    }
    if (publish) {
        publish(diagram);
    }
    monitor.reportProgress(0.5);
    const bool isCoarse = options.effort == Effort::Coarse;
    if (!isCoarse) {
        builder.searchIntervals(isThorough ? 100'000 : 10'000);
    }
    if (!diagram.isExhaustive && !isLarge && !isCoarse) {
        for (const Vector& seed : findSeeds(system, firstSamples - 1, isThorough ? 150 : 30, monitor)) {
            builder.addBranchThrough(seed);
        }
    }

    warnOfMissingEigenvalues(diagram.warnings, builder.searchedTo());
    if (monitor.isCancelled()) {
        diagram.failure = Diagnostic({}, "cancelled", "the diagram was cancelled and is incomplete");
    } else if (diagram.branches.empty()) {
        diagram.failure =
            explainEmptyDiagram(model, setting, model.parameters()[options.parameter.index], diagram.isExhaustive);
    } else if (sizeOf(diagram.branches) >= mostBranches) {
        diagram.warnOfTruncation(
            {"size-limit", "the search stopped at the limit of " + counted(mostBranches, "branch", "branches")});
    } else if (!diagram.isExhaustive && isThorough) {
        diagram.warnings.emplace_back("not-exhaustive",
                                      "there may be more branches: " + whyNotExhaustive(model, setting));
    }
    return std::move(diagram);
}

} // namespace retort
