#include "estimation/tuning.h"

#include "estimation/consistency.h"
#include "support/parallel.h"
#include "support/rounding.h"
#include "support/text.h"

namespace retort {
namespace {

/// No sensor is taken for more exact than this share of the doubt of its reading, as the model is not.
constexpr double leastNoiseShare = 1e-3;
constexpr int speedTrials = 9;
/// In the logarithm of the mean square innovation.
constexpr double nearlyAsWell = 0.15;
/// A trial that takes this many times the steps of a Kalman filter has run wild.
constexpr int wildSteps = 10;

/// A row costs the cube of the states.
ObservationLog trialLogOf(const ObservedModel& observed, const ObservationLog& log) {
    return log.firstRows(static_cast<int>(std::clamp(1e7 / std::pow(observed.size(), 3), 60.0, 3000.0)));
}

/// What a trial run comes to. Both are infinite for one that fails.
struct Score {
    double misses = infinity;
    double bands = infinity;
};

std::vector<Score> scoresOf(const std::vector<double>& values, const Monitor& monitor,
                            const std::function<Score(double, const Monitor&)>& scoreOf) {
    std::vector<Score> scores(values.size());
    const auto tryOne = [&](int index, const Monitor& own) {
        try {
            const Score score = scoreOf(values[index], own);
            scores[index] = std::isnan(score.misses) ? Score() : score;
        } catch (const Unsuitable&) {
            scores[index] = {};
        }
    };
    if (!forEachInParallel(sizeOf(values), monitor, tryOne)) {
        throw Cancelled();
    }
    return scores;
}

/// Logarithms of mean squares over the settled rows: of each sensor's innovations, and of the states' deviations in
/// doubts.
Score observerScoreOf(const ObservedModel& observed, const ObservationLog& log, const NoiseLevels& noise,
                      const Estimation& estimation) {
    if (estimation.failure) {
        return {};
    }
    Score score{0, 0};
    for (int sensor = 0; sensor < observed.sensorCount(); ++sensor) {
        const std::vector<Innovation> settled = settledInnovations(log, estimation, sensor);
        double squares = 0;
        for (const Innovation& one : settled) {
            squares += one.value * one.value / noise.measurement[sensor];
        }
        // Misses below a tenth of the noise are not worth any speed.
        score.misses += settled.empty() ? 0 : std::log(0.01 + squares / sizeOf(settled));
    }
    for (int j = 0; j < observed.size(); ++j) {
        score.bands +=
            (toVector(std::span(estimation.deviations[j]).subspan(firstSettledRow(log))) / observed.doubts[j])
                .squaredNorm();
    }
    score.bands = std::log(score.bands);
    return score;
}

/// To two digits, so that the user can type it in and get the same.
double plain(double value) {
    return roundedTo(value, 2);
}

} // namespace

NoiseLevels usualNoiseOf(const ObservedModel& observed, const ObservationLog* log, bool readsScatter) {
    NoiseLevels noise{.initial = observed.doubts.cwiseAbs2()};
    for (int j = 0; j < observed.size(); ++j) {
        noise.initial[j] *= observed.isLogic[j] ? 0 : 1;
    }
    // In a typical time of the model, a state wanders by a tenth of its doubt, and a parameter by less.
    const double modelRate = typicalRateOf(linearModelAt(observed, observed.startPoint()).a);
    const double rate = log == nullptr ? modelRate
                                       : std::clamp(modelRate, 1 / log->duration(),
                                                    std::max(1 / log->duration(), 1 / std::ranges::min(log->spacings)));
    noise.process = 0.01 * rate * noise.initial;
    noise.process.tail(observed.size() - observed.ownStateCount) *= 0.1;
    const Vector doubts = readingDoubtsOf(observed);
    noise.measurement = (usualNoiseShare * doubts).cwiseAbs2() / (log == nullptr ? rate : 1);
    for (int i = 0; readsScatter && i < observed.sensorCount(); ++i) {
        if (const double scatter = scatterOf(*log, i); !std::isnan(scatter)) {
            noise.measurement[i] = std::pow(std::max(scatter, leastNoiseShare * doubts[i]), 2);
        }
    }
    for (Vector* levels : {&noise.process, &noise.measurement, &noise.initial}) {
        std::ranges::transform(*levels, levels->begin(), plain);
    }
    return noise;
}

double usualSpeedOf(const ObservedModel& observed) {
    return plain(3 * typicalRateOf(linearModelAt(observed, observed.startPoint()).a));
}

double tunedNoiseFactor(const ObservedModel& observed, const ObservationLog& log, const NoiseLevels& noise,
                        const Monitor& monitor) {
    const ObservationLog trial = trialLogOf(observed, log);
    const auto costOf = [&](double factor, const Monitor& own) {
        const Estimation estimation =
            estimate(observed, trial, {factor * noise.process, noise.measurement, noise.initial}, {}, nullptr, own);
        // The second term settles a tie in favour of the usual level.
        double cost = estimation.failure ? infinity : 0.05 * std::abs(std::log(factor));
        for (int sensor = 0; sensor < observed.sensorCount(); ++sensor) {
            for (const Innovation& one : settledInnovations(trial, estimation, sensor)) {
                cost += std::pow(one.value / one.deviation, 2) + 2 * std::log(one.deviation);
            }
        }
        return Score{cost};
    };
    const auto bestOf = [&](const std::vector<double>& factors, const Monitor& part) {
        const std::vector<Score> scores = scoresOf(factors, part, costOf);
        return factors[std::ranges::min_element(scores, {}, &Score::misses) - scores.begin()];
    };
    const double coarse = bestOf({1, 1e-4, 1e-3, 0.01, 0.1, 10, 100, 1000}, partOf(monitor, 0, 0.7));
    return plain(bestOf({coarse, coarse / 2.2, coarse * 2.2}, partOf(monitor, 0.7, 1)));
}

double tunedSpeed(const ObservedModel& observed, const ObservationLog& log, const NoiseLevels& noise,
                  const EstimatorDesign& design, const GainLaw& law, const Monitor& monitor) {
    const ObservationLog trial = trialLogOf(observed, log);
    const double highest = 1 / std::ranges::min(log.spacings);
    const double lowest = std::min(2 / trial.duration(), highest);
    std::vector<double> speeds(speedTrials);
    for (int i = 0; i < speedTrials; ++i) {
        speeds[i] = plain(highest * std::pow(lowest / highest, i / (speedTrials - 1.0)));
    }
    const Estimation reference = estimate(observed, trial, noise, {}, nullptr, monitor.withoutProgress());
    const std::vector<Score> scores = scoresOf(speeds, monitor, [&](double speed, const Monitor& own) {
        EstimatorDesign tried = design;
        tried.speed = speed;
        tried.mostSteps = wildSteps * (reference.steps + sizeOf(trial.times));
        return observerScoreOf(observed, trial, noise, estimate(observed, trial, noise, tried, &law, own));
    });
    const double least = std::ranges::min(scores, {}, &Score::misses).misses;
    if (least == infinity && !reference.failure) {
        throw Unsuitable("at every speed that was tried, from " + briefNumber(speeds.back()) + " to " +
                         briefNumber(speeds.front()) +
                         ", this observer's gain drives the model wild: " + observed.sensorsText() +
                         " barely show some of the states that it corrects; use 'ekf', or measure more");
    }
    const auto bandsIfGood = [least](Score score) {
        return score.misses <= least + nearlyAsWell ? score.bands : infinity;
    };
    return least < infinity ? speeds[std::ranges::min_element(scores, {}, bandsIfGood) - scores.begin()]
                            : speeds.back();
}

} // namespace retort
