#include "numerics/random.h"
#include "reconciliation/fit_search.h"

namespace retort {
namespace {

constexpr int mostWaves = 200;
constexpr int mostScalarSteps = 60;
constexpr int mostStarts = 16;
constexpr int startsCompared = 5;
constexpr int mostUnknownsCompared = 400;
/// Objectives that differ by less fit the data about equally: their likelihoods are within a factor of e^2.
constexpr double insignificantObjective = 4;

/// An equation, row = target, in which only one unknown has no value yet.
struct LoneUnknown {
    int row = 0;
    double target = 0;
    int unknown = 0;
    double before = 0;
    double lastFinite = 0;
    bool isSolved = false;
};

/// Gives values to unknowns by solving, in waves, each equation in which only one has none yet.
class Propagation {
public:
    Propagation(const FitProblem& problem, Vector values, std::vector<bool> isSet)
        : system_(problem.system()), values_(std::move(values)), isSet_(std::move(isSet)) {
        for (int row = 0; row < system_.equationCount(); ++row) {
            unused_.push_back({row});
        }
        for (const Meter& meter : problem.meters()) {
            if (!meter.isSetAside && meter.quantity >= system_.unknownCount()) {
                unused_.push_back({system_.rowOf(meter.quantity), meter.value});
            }
        }
    }

    Vector run() {
        for (int count = 0; count < mostWaves; ++count) {
            std::vector<LoneUnknown> wave = takeWave();
            if (wave.empty()) {
                break;
            }
            int steps = 0;
            while (steps < mostScalarSteps && !advance(wave)) {
                ++steps;
            }
            for (const LoneUnknown& lone : wave) {
                isSet_[lone.unknown] = lone.isSolved;
                values_[lone.unknown] = lone.isSolved ? values_[lone.unknown] : lone.before;
            }
        }
        return values_;
    }

private:
    /// The equations of one wave share no unknown, so one evaluation serves a Newton step in each.
    std::vector<LoneUnknown> takeWave() {
        std::vector<LoneUnknown> wave;
        std::set<int> taken;
        const auto isOpen = [this](int unknown) { return !isSet_[unknown]; };
        std::erase_if(unused_, [&](const LoneUnknown& equation) {
            const std::span<const int> columns = system_.columnsOf(equation.row);
            const auto undetermined = std::ranges::count_if(columns, isOpen);
            const int unknown = undetermined == 1 ? *std::ranges::find_if(columns, isOpen) : -1;
            const bool joins = undetermined == 1 && taken.insert(unknown).second;
            if (joins) {
                wave.push_back({equation.row, equation.target, unknown, values_[unknown], values_[unknown]});
            }
            return joins || undetermined == 0;
        });
        return wave;
    }

    /// Returns whether all are solved.
    bool advance(std::vector<LoneUnknown>& wave) {
        const Linearisation point = system_.at(values_);
        for (LoneUnknown& lone : wave) {
            const std::span<const int> columns = system_.columnsOf(lone.row);
            const double derivative =
                system_.jacobianRowOf(point, lone.row)[std::ranges::find(columns, lone.unknown) - columns.begin()];
            const double step = (lone.target - point.values[lone.row]) / derivative;
            double& value = values_[lone.unknown];
            const bool isUsable = std::isfinite(step) && std::isfinite(derivative);
            lone.isSolved = isUsable && std::abs(step) <= 1e-6 * std::abs(value);
            const double next = isUsable ? value + step : 0.5 * (value + lone.lastFinite);
            lone.lastFinite = isUsable ? value : lone.lastFinite;
            // A step beyond a bound goes half the way to it, since derivatives are often infinite there.
            const Range bounds = system_.unknowns()[lone.unknown].bounds;
            value = bounds.contains(next) ? next : 0.5 * (value + std::clamp(next, bounds.low, bounds.high));
        }
        return std::ranges::all_of(wave, &LoneUnknown::isSolved);
    }

    const BalanceSystem& system_;
    Vector values_;
    std::vector<bool> isSet_;
    std::vector<LoneUnknown> unused_;
};

/// A value near this one, and inside the bounds. Equal values, and zeros, often make balances dependent.
double scattered(double value, Range bounds, double reach, RandomStream& random) {
    const double moved = value == 0 ? reach * std::min(1.0, 0.1 * bounds.width()) * random.between(0.1, 1)
                                    : value * std::exp(reach * random.between(-1, 1));
    const double inside = std::clamp(value, bounds.low, bounds.high);
    return bounds.contains(moved) ? moved
                                  : std::lerp(inside, std::clamp(moved, bounds.low, bounds.high), random.uniform());
}

/// A value anywhere in the unknown's range. An unknown with neither range nor guess goes far out, to each side in turn.
double farFrom(double value, const BalanceSystem::Unknown& unknown, int number, RandomStream& random) {
    if (unknown.bounds.isBounded()) {
        return unknown.bounds.at(random.uniform());
    }
    const double far = (number % 4 == 0 ? -1 : 1) * value * random.between(10, 30);
    return !unknown.hasGuess && value == unknown.guess && unknown.bounds.contains(far)
               ? far
               : scattered(value, unknown.bounds, 0.25 * (number - 1), random);
}

/// The start with this number. A measured unknown starts at its reading. In start 0 any other has its typical value, or
/// is solved from one equation; in start 1 the equation comes first. Later starts are scattered ever more widely.
Vector startValues(const FitProblem& problem, int number) {
    const BalanceSystem& system = problem.system();
    const bool isWide = number >= 2 && number % 2 == 0;
    RandomStream random(number);
    Vector values = problem.typical();
    std::vector<bool> isSet(system.unknownCount());
    for (int i = 0; i < system.unknownCount(); ++i) {
        const BalanceSystem::Unknown& unknown = system.unknowns()[i];
        const Meter* meter = problem.meterOn(i);
        isSet[i] = meter != nullptr || (number == 0 && (unknown.hasGuess || values[i] != unknown.guess));
        if (meter != nullptr) {
            // A reading may itself lie where the balances are undefined.
            values[i] += number >= 3 && !isWide ? meter->sigma * number * random.between(-1, 1) : 0;
        } else if (isWide) {
            values[i] = farFrom(values[i], unknown, number, random);
        } else if (!unknown.hasGuess || number >= 2) {
            values[i] = scattered(values[i], unknown.bounds, number < 2 ? 0.1 : 0.25 * (number - 1), random);
        }
    }
    values = system.clamped(std::move(values));
    return problem.isLinear() || isWide ? values : Propagation(problem, values, isSet).run();
}

/// Counts the units without flow for which no meter reads about zero.
std::ptrdiff_t unexplainedZeroFlows(const FitProblem& problem, const BestFit& fit) {
    return std::ranges::count_if(fit.zeroFlowBalances, [&problem](int row) {
        return std::ranges::none_of(problem.system().columnsOf(row), [&problem](int unknown) {
            const Meter* meter = problem.meterOn(unknown);
            return meter != nullptr && std::abs(meter->value) < 4 * meter->sigma;
        });
    });
}

/// An earlier start is nearer to the user's guesses, and wins unless a later one is clearly better. A solution in which
/// a unit has no flow escapes that unit's balances, and so is the last resort.
bool isBetterFit(const FitProblem& problem, const BestFit& later, const BestFit& earlier) {
    if (!later.isClosed() || !earlier.isClosed()) {
        return later.outcome > earlier.outcome;
    }
    if (unexplainedZeroFlows(problem, later) != unexplainedZeroFlows(problem, earlier)) {
        return unexplainedZeroFlows(problem, later) < unexplainedZeroFlows(problem, earlier);
    }
    const double gain = earlier.objective - later.objective;
    return gain > insignificantObjective || (later.outcome > earlier.outcome && gain > -1e-3);
}

BestFit withOtherSolutions(BestFit best, const std::vector<BestFit>& all) {
    for (const BestFit& other : all) {
        if (other.outcome == FitOutcome::Converged && other.zeroFlowBalances == best.zeroFlowBalances &&
            other.objective < best.objective + insignificantObjective) {
            best.otherSolutions.push_back(other.point.unknowns);
        }
    }
    return best;
}

} // namespace

BestFit findBestFit(const FitProblem& problem, const Vector* earlier, bool trustsEarlier, const Monitor& monitor) {
    RestorationOptions restoration;
    if (problem.isLinear()) {
        return searchFrom(problem, startValues(problem, 0), restoration, monitor);
    }
    const bool compares =
        !(earlier != nullptr && trustsEarlier) && problem.system().unknownCount() <= mostUnknownsCompared;
    std::vector<BestFit> fits;
    std::size_t best = 0;
    for (int number = earlier == nullptr ? 0 : -1; number < mostStarts; ++number) {
        // Every fourth start, from the second on, goes without the penalty phase, as does an earlier solution.
        restoration.usesPenalty = number >= 0 && number % 4 != 1;
        fits.push_back(searchFrom(problem, number < 0 ? *earlier : startValues(problem, number), restoration, monitor));
        best = isBetterFit(problem, fits.back(), fits[best]) ? fits.size() - 1 : best;
        for (const int row : fits.back().zeroFlowBalances) {
            restoration.kept.insert(problem.system().columnsOf(row).front());
        }
        const bool needsMoreStarts =
            (number < 0 && !trustsEarlier) || (number < 2 && unexplainedZeroFlows(problem, fits[best]) > 0);
        const bool hasSeenEnough = compares ? number + 1 >= startsCompared : !needsMoreStarts;
        if (!fits.back().conflicts.empty()) {
            return fits.back();
        }
        if (hasSeenEnough && fits[best].outcome >= FitOutcome::Stalled) {
            break;
        }
    }
    return withOtherSolutions(fits[best], fits);
}

} // namespace retort
