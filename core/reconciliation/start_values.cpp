#include "reconciliation/start_values.h"

#include "numerics/random.h"

namespace retort {
namespace {

constexpr int mostWaves = 200;
constexpr int mostScalarSteps = 60;

/// An equation, row = target, in which only one unknown has no value yet.
struct LoneUnknown {
    int row = 0;
    double target = 0;
    int unknown = 0;
    double before = 0;
    double lastFinite = 0;
    bool isSolved = false;
};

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
            const auto open = std::ranges::count_if(columns, isOpen);
            const int unknown = open == 1 ? *std::ranges::find_if(columns, isOpen) : -1;
            const bool joins = open == 1 && taken.insert(unknown).second;
            if (joins) {
                wave.push_back({equation.row, equation.target, unknown, values_[unknown], values_[unknown]});
            }
            return joins || open == 0;
        });
        return wave;
    }

    /// Returns whether all are solved.
    bool advance(std::vector<LoneUnknown>& wave) {
        const Linearisation point = system_.at(values_);
        for (LoneUnknown& lone : wave) {
            const std::span<const int> columns = system_.columnsOf(lone.row);
            const double slope =
                system_.slopesOf(point, lone.row)[std::ranges::find(columns, lone.unknown) - columns.begin()];
            const double step = (lone.target - point.values[lone.row]) / slope;
            double& value = values_[lone.unknown];
            const bool isUsable = std::isfinite(step) && std::isfinite(slope);
            lone.isSolved = isUsable && std::abs(step) <= 1e-6 * std::abs(value);
            const double next = isUsable ? value + step : 0.5 * (value + lone.lastFinite);
            lone.lastFinite = isUsable ? value : lone.lastFinite;
            // Half the way to a bound, where a slope is often infinite.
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

/// Anywhere in a range. Where nothing at all is known of an unknown, far out on either side in turn.
double farFrom(double value, const BalanceSystem::Unknown& unknown, int number, RandomStream& random) {
    if (unknown.bounds.isBounded()) {
        return unknown.bounds.at(random.uniform());
    }
    const double far = (number % 4 == 0 ? -1 : 1) * value * random.between(10, 30);
    return !unknown.isGuessed && value == unknown.guess && unknown.bounds.contains(far)
               ? far
               : scattered(value, unknown.bounds, 0.25 * (number - 1), random);
}

} // namespace

Vector startValues(const FitProblem& problem, int number) {
    const BalanceSystem& system = problem.system();
    const bool isWide = number >= 2 && number % 2 == 0;
    RandomStream random(number);
    Vector values = problem.usual();
    std::vector<bool> isSet(system.unknownCount());
    for (int i = 0; i < system.unknownCount(); ++i) {
        const BalanceSystem::Unknown& unknown = system.unknowns()[i];
        const Meter* meter = problem.meterOn(i);
        isSet[i] = meter != nullptr || (number == 0 && (unknown.isGuessed || values[i] != unknown.guess));
        if (meter != nullptr) {
            // A reading may itself lie where the balances are undefined.
            values[i] += number >= 3 && !isWide ? meter->sigma * number * random.between(-1, 1) : 0;
        } else if (isWide) {
            values[i] = farFrom(values[i], unknown, number, random);
        } else if (!unknown.isGuessed || number >= 2) {
            values[i] = scattered(values[i], unknown.bounds, number < 2 ? 0.1 : 0.25 * (number - 1), random);
        }
    }
    values = system.clamped(std::move(values));
    return problem.isLinear() || isWide ? values : Propagation(problem, values, isSet).run();
}

} // namespace retort
