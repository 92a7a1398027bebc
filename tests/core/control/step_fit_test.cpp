#include "control/step_fit.h"
#include "tests/support/models.h"
#include "tests/support/networks.h"
#include "tests/support/suite.h"

namespace retort::test {
namespace {

struct StepFlaws {
    double noise = 0.02;
    double outliers = 0; ///< As a fraction of the readings.
    double drift = 0;    ///< Per unit of time.
    double interval = 1;
};

/// Fits a record of the response to a step of 0.5, from t = -50 to 250, on a baseline of 60.
StepFit fitOfRecord(const std::function<double(double)>& response, const StepFlaws& flaws, int seed = 1) {
    RandomStream random(seed);
    std::vector<double> time = toValues(Vector::LinSpaced(1 + std::lround(300 / flaws.interval), -50, 250));
    std::vector<double> output(time.size());
    std::ranges::transform(time, output.begin(), [&](double t) {
        const double spike = random.uniform() < flaws.outliers ? random.between(-3, 3) : 0;
        return 60 + (t > 0 ? response(t) : 0) + flaws.noise * normalDraw(random) + flaws.drift * t + spike;
    });
    return fitStep(time, output, 0.5, {});
}

/// A gain of 2, a time constant of 40 and a dead time of 5.
double delayedLag(double time) {
    return time < 5 ? 0 : -std::expm1((5 - time) / 40);
}

/// Whether the controller brings K exp(-5 s)/(40 s + 1) to rest, by Euler's method.
bool settlesDelayedLag(const Tuning& tuning) {
    constexpr double step = 0.01;
    constexpr int delay = 500;
    constexpr int count = 100'000;
    std::vector<double> input(count + delay);
    double output = 1;
    double filtered = 1;
    double integral = 0;
    double late = 0;
    for (int i = 0; i < count; ++i) {
        const double derivative = std::isnan(tuning.derivativeTime) ? 0 : 10 * (output - filtered);
        input[i + delay] = -tuning.gain * (output + integral + derivative);
        integral += std::isnan(tuning.integralTime) ? 0 : step * output / tuning.integralTime;
        filtered += std::isnan(tuning.derivativeTime) ? 0 : step * derivative / tuning.derivativeTime;
        output += step * (2 * input[i] - output) / 40;
        late = i > count / 2 && !(std::abs(output) < late) ? std::abs(output) : late;
    }
    return late < 0.5;
}

class StepFitTest : public QObject {
    Q_OBJECT

private slots:
    void everySettingFromANoisyRecordIsStableOnThePlant() {
        for (int seed = 1; seed <= 12; ++seed) {
            const StepFit fit = fitOfRecord(delayedLag, {.noise = seed % 2 == 0 ? 0.02 : 0.08}, seed);
            const Tunings tunings = tuningsOf(fit.firstOrder, std::nullopt, fit.stabilityTest());
            QVERIFY(tunings.offered.size() >= 2);
            QVERIFY(std::ranges::all_of(tunings.offered, settlesDelayedLag));
        }
        QVERIFY(!settlesDelayedLag({.gain = 7}));
    }

    void outliersAndDriftDoNotMoveTheFit() {
        for (const double interval : {1.0, 0.01}) {
            const StepFit fit = fitOfRecord(delayedLag, {0.01, 0.05, -0.001, interval});
            CHECK_CLOSE(fit.firstOrder.gain, 2, 0.03);
            CHECK_CLOSE(fit.firstOrder.timeConstant, 40, 0.04);
            CHECK_NEAR(fit.firstOrder.deadTime, 5, 0.6);
            CHECK_CLOSE(fit.drift, -0.001, 0.1);
            CHECK_CLOSE(fit.outlierCount * interval, 15, 0.5);
        }
        QCOMPARE(fitOfRecord(delayedLag, {}).drift, 0.0);
    }

    void anInverseResponseIsFoundAndLimitsTheGain() {
        // 2 (1 - 20 s)/((30 s + 1)(10 s + 1)), whose ultimate gain is 40/(2 x 20) = 1.
        const StepFit fit = fitOfRecord([](double t) { return 1 - 2.5 * std::exp(-t / 30) + 1.5 * std::exp(-t / 10); },
                                        {.noise = 0.005});
        CHECK_CLOSE(fit.process.lead, -20, 0.15);
        QVERIFY(isStableOn(fit.process, {.gain = 0.92}) && !isStableOn(fit.process, {.gain = 1.08}));
    }

    void anOscillatingResponseKeepsATimeConstant() {
        // A damping ratio of 0.3 at 0.1 rad per unit of time.
        const double damped = 0.1 * std::sqrt(0.91);
        const StepFit fit = fitOfRecord(
            [=](double t) {
                return 1 - std::exp(-0.03 * t) * (std::cos(damped * t) + 0.03 / damped * std::sin(damped * t));
            },
            {});
        CHECK_CLOSE(fit.process.shape, 1 / 0.36, 0.1);
        QVERIFY(fit.firstOrder.timeConstant > 1);
    }

    void theStabilityTestHasTheUltimateGainOfTheClosedForm() {
        // With tau = theta = 1, the phase is -180 degrees where w + atan w = pi, at w = 2.0288.
        const double ultimate = std::hypot(1, 2.0288);
        QVERIFY(isStableOn({-1, 1, 1}, {.gain = 0.98 * ultimate}));
        QVERIFY(!isStableOn({-1, 1, 1}, {.gain = 1.02 * ultimate}));
    }

    void recordsWithoutASettledChangeAreRefused() {
        const auto refusal = [](const std::function<double(double)>& response, double noise) {
            return withKinds(fitOfRecord(response, {.noise = noise}).response.refusal.value_or(Message()));
        };
        CHECK_MENTIONS(refusal([](double) { return 0; }, 0.02), "[no-response]");
        CHECK_MENTIONS(refusal([](double) { return 0; }, 0), "[no-response]");
        CHECK_MENTIONS(refusal([](double t) { return -t / 100; }, 0.02), "[still-falling]");
        CHECK_MENTIONS(refusal([](double t) { return -std::expm1(-t / 200); }, 0.01), "[still-rising]");
        CHECK_MENTIONS(refusal([](double t) { return 1 - std::cos(t / 5); }, 0.02), "[still-oscillating]");
        CHECK_MENTIONS(refusal([](double t) { return t / 10 * std::exp(-t / 20); }, 0.01), "[zero-gain]");
    }
};

RETORT_SUITE(StepFitTest);

} // namespace
} // namespace retort::test

#include "step_fit_test.moc"
