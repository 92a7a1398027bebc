#include "dynamics/simulation/simulation.h"
#include "tests/support/models.h"
#include "tests/support/suite.h"

#include <numbers>

namespace retort::test {
namespace {

using std::numbers::pi;

Simulation run(const std::string& text, double until, const std::vector<double>& times = {}) {
    QFETCH_GLOBAL(const Method, method);
    const auto model = modelOf(text);
    return simulate(*model, model->setting(), {.until = until, .times = times, .method = method});
}

double endOf(const Simulation& simulation, int output = 0) {
    return simulation.failure ? notANumber : simulation.path.outputs[output].back();
}

std::string simulationFailure(const std::string& text, double until) {
    return withKinds(run(text, until).failure);
}

double integralOf(const std::string& signal, double until) {
    const auto model = modelOf("param u = 2\nstate x = 0\nx' = u", {{"u", signal}});
    QFETCH_GLOBAL(const Method, method);
    return endOf(simulate(*model, model->setting(), {.until = until, .method = method}));
}

class SimulationTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase_data() {
        QTest::addColumn<Method>("method");
        QTest::newRow("BDF") << Method::Bdf;
        QTest::newRow("Rosenbrock") << Method::Rosenbrock;
    }

    void aStiffStateIsRightBetweenTheSteps() {
        const Simulation result = run("state x = 0\nx' = cos(t) - 1e9*(x - sin(t))", 40, {3, 11, 17, 29});
        for (int row = 0; row < 4; ++row) {
            CHECK_NEAR(result.atTimes.outputs[0][row], std::sin(result.atTimes.time[row]), 2e-7);
        }
    }

    void rowsAreAtExactlyTheRequestedTimes() {
        const Simulation result =
            run("state x = 1\nstate v = 0\nlet energy = x^2 + v^2\nx' = v\nv' = -x", 10, {0, 0.1, 7, 10});
        QVERIFY(result.atTimes.time == (std::vector{0.0, 0.1, 7.0, 10.0}));
        for (int row = 0; row < 4; ++row) {
            CHECK_NEAR(result.atTimes.outputs[0][row], std::cos(result.atTimes.time[row]), 2e-6);
            CHECK_NEAR(result.atTimes.outputs[2][row], 1, 2e-6);
        }
        QVERIFY(std::ranges::is_sorted(result.path.time) && result.path.time.back() == 10);
    }

    /// The reference is that of the Bari test set for initial value problems.
    void robertsonKinetics() {
        const Simulation result = run("state a = 1\nstate b = 0\nstate c = 0\na' = -0.04*a + 1e4*b*c\n"
                                      "b' = 0.04*a - 1e4*b*c - 3e7*b^2\nc' = 3e7*b^2",
                                      1e11);
        CHECK_CLOSE(endOf(result, 0), 2.083340149701255e-8, 1e-3);
        CHECK_CLOSE(endOf(result, 2), 0.9999999791665050, 1e-9);
    }

    void tinyStatesBesideHugeOnesKeepTheirDigits() {
        const Simulation result =
            run("state big = 1e11\nstate tiny = 0\nbig' = -0.001*big\ntiny' = 1e-14*cos(20*t)", 1);
        CHECK_CLOSE(endOf(result, 0), 1e11 * std::exp(-0.001), 1e-7);
        CHECK_CLOSE(endOf(result, 1), 1e-14 * std::sin(20) / 20, 1e-5);
    }

    void aLargeSparseSystemFollowsItsEigenmode() {
        constexpr int cells = 300;
        std::string text = numbered("let u0 = 0\nlet u@ = 0\n", cells + 1);
        for (int i = 1; i <= cells; ++i) {
            text += numbered("state u@ = sin(pi*@/301)\nu@' = -2*u@", i) + numbered(" + u@", i - 1) +
                    numbered(" + u@\n", i + 1);
        }
        QCOMPARE(modelOf(text)->sparsity().entryCount(), 3 * cells - 2);
        CHECK_CLOSE(endOf(run(text, 1e4), 149), std::sin(pi * 150 / 301) * std::exp(-2e4 * (1 - std::cos(pi / 301))),
                    1e-6);
    }

    void nothingBriefInTimeIsSteppedOver() {
        CHECK_CLOSE(integralOf("if(t > 500 and t < 500.01, 100, 0)", 1000), 1, 1e-7);
        CHECK_CLOSE(integralOf("if(abs(t - 7e5) < 0.005, 100, 0)", 1e6), 1, 1e-6);
        CHECK_CLOSE(integralOf("if((t - 300)^2 < 1e-6, 1, 0)", 1000), 2e-3, 1e-7);
        CHECK_CLOSE(integralOf("mod(t, 10) < 0.001", 995), 0.1, 1e-7);
        CHECK_CLOSE(integralOf("sin(t) > 0.999999", 20 * pi), 20 * std::acos(0.999999), 1e-6);
        CHECK_CLOSE(integralOf("max(0, 1 - abs(t - 123)/0.01)", 1000), 0.01, 1e-6);
        CHECK_CLOSE(integralOf("exp(-((t - 637)/0.01)^2)", 1000), 0.01 * std::sqrt(pi), 1e-5);
        CHECK_CLOSE(integralOf("u + step(4, 0, 1) + ramp(2, 6, 0, 1)", 10), 20 + 6 + 6, 1e-7);
        CHECK_CLOSE(integralOf("t > 0", 3), 3, 1e-9);
    }

    void aNarrowBandOfAStateIsNotSteppedOver() {
        CHECK_CLOSE(endOf(run("state y = 0\nstate x = 0\nx' = 1\ny' = abs(x - 500) < 0.01", 1000)), 0.02, 1e-6);
    }

    void bouncesAreLocated() {
        const Simulation result = run("state h = 5\nstate v = 0\nh' = v\nv' = -10\nwhen h < 0: v = -0.5*v", 2.6);
        QCOMPARE(sizeOf(result.events), 3);
        CHECK_NEAR(result.events[0].time, 1, 1e-7);
        CHECK_NEAR(result.events[1].time, 2, 1e-6);
        CHECK_NEAR(result.events[2].time, 2.5, 1e-6);
    }

    void assignmentsAreSimultaneousAndCanCascade() {
        const Simulation result = run("state a = 1\nstate b = 2\nstate n = 0\na' = 0\nb' = 0\nn' = 0\n"
                                      "when t >= 5: a = b, b = a\nwhen a == 2: n = n + 1",
                                      9, {5});
        QCOMPARE(result.atTimes.outputs[0][0], 2);
        QCOMPARE(endOf(result, 1), 1);
        QCOMPARE(endOf(result, 2), 1);
        QCOMPARE(result.events.at(1).time, 5);
    }

    void eventsFireAtTheVeryEndAndOnLeavingAThreshold() {
        QCOMPARE(endOf(run("state n = 0\nn' = 0\nwhen t >= 4: n = 1", 4)), 1);
        QCOMPARE(endOf(run("state n = 0\nstate x = 0\nn' = 0\nx' = 1\nwhen x > 0: n = n + 1", 4)), 1);
        QCOMPARE(endOf(run("state n = 0\nstate x = 0\nn' = 0\nx' = 1\nwhen x > 0.01: x = 0, n = n + 1", 30.005)), 3000);
    }

    void aGrazingCrossingIsSeen() {
        QCOMPARE(
            endOf(
                run("state n = 0\nstate x = 0\nstate v = 1\nn' = 0\nx' = v\nv' = -x\nwhen x > 0.99999: n = n + 1", 20)),
            3);
    }

    void aConditionTrueFromTheStartWarnsAndDoesNotFire() {
        const Simulation result = run("state x = 1\nx' = 1\nwhen x > 0: x = 0", 1);
        QVERIFY(result.events.empty());
        CHECK_MENTIONS(withKinds(result.warnings.at(0)), "'x > 0'", "[initially-true]");
    }

    void tanksEmptyAndFillThroughASquareRoot() {
        CHECK_NEAR(endOf(run("state h = 1\nh' = -if(h > 0, sqrt(h), 0)", 5)), 0, 1e-8);
        CHECK_NEAR(endOf(run("state h = 1\nh' = -sqrt(max(h, 0))", 5)), 0, 1e-8);
        CHECK_NEAR(endOf(run("state h = 0\nh' = 1 - sqrt(h)", 2 * (std::log(2) - 0.5))), 0.25, 1e-6);
    }

    void failuresNameTheTimeAndTheCauseAndKeepThePath() {
        const Simulation blowUp = run("state calm = 1\nstate wild = 1\ncalm' = -calm\nwild' = wild^2", 2, {0.5, 1.5});
        QFETCH_GLOBAL(const Method, method);
        CHECK_MENTIONS(withKinds(blowUp.failure), "m.model:2:7",
                       method == Method::Bdf ? "t = 0.99999" : "t = 1:", "'wild'", "[unbounded]");
        QCOMPARE(sizeOf(blowUp.atTimes.time), 1);
        CHECK_CLOSE(blowUp.atTimes.outputs[1][0], 2, 1e-6);
        CHECK_NEAR(blowUp.path.time.back(), 1, 1e-5);
        CHECK_MENTIONS(simulationFailure("state h = 1\nstate y = 0\nh' = -1\ny' = 2 + sqrt(h)", 3), "m.model:4:10",
                       "t = 1:", "'sqrt(h)'", "h = -", "'y'");
        CHECK_MENTIONS(simulationFailure("param V = 0\nstate x = 1\nx' = 3 - x/V", 1), "t = 0:", "'x/V'", "x = 1",
                       "V = 0");
        CHECK_MENTIONS(simulationFailure("state x = 1\nx' = -1/x", 1), "t = 0.5", "'x'");
        CHECK_MENTIONS(simulationFailure("state x = 1\nx' = x", 1000), "'x'", "[unbounded]");
        CHECK_MENTIONS(simulationFailure("state x = 0\nx' = 1/(1 - t)", 2), "t = 1", "'x'");
        CHECK_MENTIONS(simulationFailure("state x = 1\nx' = 0\nwhen t > 1: x = log(-x)", 2), "'log(-x)'", "'x'");
        CHECK_MENTIONS(simulationFailure("state x = 1\nstate y = 0\nx' = -1\ny' = if(sqrt(x) > 5, 1, 2)", 2),
                       "'sqrt(x)'");
    }

    void endlessEventsAreRefused() {
        CHECK_MENTIONS(simulationFailure("state x = 0\nstate w = 1\nx' = w\nw' = 0\nwhen x > 1: x = 0, w = 2*w", 3),
                       "'x > 1'", "[accumulating-events]");
        CHECK_MENTIONS(simulationFailure("state T = 340\nT' = if(T > 350, -1, 1)", 20), "t = 10", "'T > 350'",
                       "[chattering]");
        CHECK_MENTIONS(
            simulationFailure("state x = 0\nx' = 0\nwhen t > 1: x = 1\nwhen x > 0.5: x = -1\nwhen x < -0.5: x = 1", 2),
            "[event-loop]", " 100 ");
        CHECK_MENTIONS(simulationFailure("state x = 0\nx' = 1\nwhen x > 1e-7: x = 0", 100), "[size-limit]", "100,000");
    }

    void badOutputsWarn() {
        const Simulation result = run("state x = 1 in [0, 2]\nlet root = sqrt(x)\nx' = -1", 2);
        QCOMPARE(sizeOf(result.warnings), 2);
        CHECK_MENTIONS(withKinds(result.warnings), "'x'", "[0, 2]", "[out-of-range]", "'root'", "[not-finite]");
    }

    void cancellingKeepsThePartialResult() {
        const auto model = modelOf(jacketedReactor());
        int asked = 0;
        const Simulation result = simulate(*model, model->setting({{"Tc", 305}}), {.until = 1e9},
                                           {.isCancelled = [&asked] { return ++asked > 100; }});
        CHECK_MENTIONS(withKinds(result.failure), "[cancelled]");
        QVERIFY(sizeOf(result.path.time) > 1000);
    }
};

RETORT_SUITE(SimulationTest);

} // namespace
} // namespace retort::test

#include "simulation_test.moc"
