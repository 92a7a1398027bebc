#include "model/model_limits.h"
#include "tests/support/models.h"
#include "tests/support/suite.h"

#include <numbers>

namespace retort::test {
namespace {

double evaluated(const std::string& expression, double time = 0) {
    const auto model = modelOf("param p = 3\nstate x = 2\nx' = " + expression);
    const Setting setting = model->setting();
    double rate = 0;
    Evaluator(model->field().rates, setting.parameters)({time, setting.initial}, std::span(&rate, 1));
    return rate;
}

std::string errorsOf(const std::string& text) {
    return refusalOf([&text] { modelOf(text)->setting(); });
}

class LanguageTest : public QObject {
    Q_OBJECT

private slots:
    void expressions_data() {
        QTest::addColumn<QString>("expression");
        QTest::addColumn<double>("expected");
        const std::vector<std::pair<const char*, double>> cases{{"-x^2", -4},
                                                                {"x^p^x", 512},
                                                                {"x^-1", 0.5},
                                                                {"x^-1*4", 2},
                                                                {"x**p", 8},
                                                                {"12/p/x", 2},
                                                                {"1 - p - x", -4},
                                                                {"1 + p*x^2", 13},
                                                                {"--x", 2},
                                                                {".5e1 + 1.", 6},
                                                                {"not x > p and p == 3", 1},
                                                                {"x > p or p != 3", 0},
                                                                {"1 or 0 and 0", 1},
                                                                {"(x and p) + (x <= 2) + (x >= p)", 2},
                                                                {"if(x - 2, 5, 7)", 7},
                                                                {"min(p, x, 7) + max(x, p)", 5},
                                                                {"clamp(9, x, p)", 3},
                                                                {"mod(-1, p)", 2},
                                                                {"round(-2.5) + ceil(0.2) + floor(-0.2)", -3},
                                                                {"sign(-x) + heaviside(0)", 0},
                                                                {"log(exp(x)) + log10(1000) + log2(8)", 8},
                                                                {"atan2(x, -x)", 0.75 * std::numbers::pi},
                                                                {"hypot(p, 4)", 5},
                                                                {"x < 0 and log(-x) > 0", 0},
                                                                {"(1 +\n  x)\n  * p", 9},
                                                                {"1 + # a remark\n x", 3},
                                                                {"p × x − 1", 5}};
        for (const auto& [expression, expected] : cases) {
            QTest::newRow(expression) << QString(expression) << expected;
        }
    }

    void expressions() {
        QFETCH(const QString, expression);
        QFETCH(const double, expected);
        CHECK_NEAR(evaluated(expression.toStdString()), expected, 1e-14);
    }

    void undefinedValuesAreNotSwallowed() {
        for (const char* expression : {"max(0, sqrt(-x))", "min(sqrt(-x), 0)", "if(sqrt(-x) > 1, 1, 2)", "0*log(-x)"}) {
            QVERIFY2(std::isnan(evaluated(expression)), expression);
        }
    }

    void signalFunctions() {
        QCOMPARE(evaluated("step(2, 5, 7)", 1.9), 5);
        QCOMPARE(evaluated("step(2, 5, 7)", 2), 7);
        QCOMPARE(evaluated("ramp(2, 4, 10, 20)", 2.5), 12.5);
        QCOMPARE(evaluated("ramp(2, 4, 10, 20)", 9), 20);
        QCOMPARE(evaluated("pulse(2, 1, 0, 3)", 2.5), 3);
        QCOMPARE(evaluated("pulse(2, 1, 0, 3)", 3), 0);
        CHECK_NEAR(evaluated("sine(1, 2, 8)", 2), 3, 1e-15);
    }

    void randomStepsHoldAndFollowTheirSeed() {
        QCOMPARE(evaluated("random_steps(2, 5, 7, 1)", 2.1), evaluated("random_steps(2, 5, 7, 1)", 3.9));
        QVERIFY(evaluated("random_steps(2, 5, 7, 1)", 2.1) != evaluated("random_steps(2, 5, 7, 2)", 2.1));
        double sum = 0;
        for (int hold = 0; hold < 400; ++hold) {
            const double value = evaluated("random_steps(2, 5, 7, 1)", 2 * hold + 1);
            QVERIFY(value >= 5 && value < 7);
            sum += value;
        }
        CHECK_NEAR(sum / 400, 6, 4 * (2 / std::sqrt(12 * 400)));
    }

    void declarations() {
        const auto model =
            modelOf("const n = 2\nparam τ = 2*n \"s\" in [1, 10]  # lag\nstate 温度 = τ + 1 \"K\" in [0, 2*τ]\n"
                    "state step = 0 in [0, inf]\n温度' = -温度/τ\nstep' = exp(1)\nfn exp(t) = 7*t");
        const Parameter& lag = model->parameters().front();
        QCOMPARE(lag.value, 4);
        QVERIFY(lag.unit == "s" && lag.description == "lag" && lag.range == (Range{1, 10}));
        const Setting setting = model->setting({{"τ", 3}});
        QCOMPARE(setting.initial[0], 4);
        QVERIFY(setting.bounds[0] == (Range{0, 6}) && setting.bounds[1] == (Range{0, infinity}));
        QCOMPARE(model->equations().graph[model->states()[1].rate].value, 7);
        QCOMPARE(Model::compile({"m", "const n = 2\nconst m = n + 1\nstate x = m\nx' = 0", {{"n", 5}}})
                     ->setting()
                     .initial[0],
                 6);
    }

    void equalSubexpressionsAreShared() {
        const auto model = modelOf("state x = 1\nstate y = 1\nlet r = exp(x*y)\nx' = r\ny' = exp(y*x)");
        QCOMPARE(model->states()[0].rate, model->states()[1].rate);
    }

    void errors_data() {
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("message");
        const std::vector<std::pair<const char*, const char*>> cases{
            {"param rate = 1\nx' = -raet*x", "m.model:3:7: unknown name 'raet'; did you mean 'rate'?"},
            {"param τα = 1\nx' = τα*τβ", "m.model:3:9: unknown name 'τβ'; did you mean 'τα'?"},
            {"x' = -X", "did you mean 'x'?"},
            {"x' = epx(x)", "2:6: unknown function 'epx'; did you mean 'exp'?"},
            {"x' = exp(x, 1)", "exp(x) takes 1 argument, not 2"},
            {"x' = (1 + x\nlet a = 1", "2:6: this '(' is never closed"},
            {"x' = 1 +", "2:8: expected a number"},
            {"x' = 2x", "a product needs '*'"},
            {"x' = 1,5", "decimal point"},
            {"x' = x²", "write ^2"},
            {"x' = 0 < x < 1", "cannot be chained"},
            {"x' = 1e999", "between 1e-308 and 1e308"},
            {"dx/dt = 1", "write a rate of change as x' = ..."},
            {"parm k = 1", "did you mean 'param'?"},
            {"k = 1", "write param, state or let"},
            {"x' = 1\nx' = 2", "3:1: 'x' already has an equation on line 2"},
            {"param x = 1", "'x' is already declared on line 1"},
            {"param t = 1", "'t' is time"},
            {"state y = 0\nx' = 1", "2:7: the state 'y' has no equation"},
            {"let a = b\nlet b = c\nlet c = a\nx' = a", "'a', 'b' and 'c' are defined through each other"},
            {"fn f(a) = f(a - 1)\nx' = 1", "cannot be recursive"},
            {"param a = 1\nparam b = 2*a\nx' = 1", "a value that follows others is a let"},
            {"param a = 1/0\nx' = 1", "'1/0' is not a finite number"},
            {"param a = 1 in [2, 1]\nx' = 1", "from low to high"},
            {"state y = x\ny' = 0\nx' = 1", "no state or t"},
            {"param a = 1\nx' = 1\nwhen x > 1: a = 2", "an event can only set states"},
            {"x' = 1\nwhen x == 2: x = 0", "use >= or <="},
            {"var y = 1\ny' = 1", "is a var"}};
        for (const auto& [text, message] : cases) {
            QTest::newRow(message) << QString(text) << QString(message);
        }
    }

    void errors() {
        QFETCH(const QString, text);
        QFETCH(const QString, message);
        CHECK_MENTIONS(errorsOf("state x = 1\n" + text.toStdString()), message.toStdString());
    }

    void eachFaultyLineIsReported() { CHECK_MENTIONS(errorsOf("state x = \nx' = )\nlet = 2"), ":1:", ":2:", ":3:"); }

    void runawayInputIsRefused() {
        const std::string start = "state x = 1\nx' = ";
        CHECK_MENTIONS(errorsOf(start + repeated("(", 100'000)), "limit of 200 levels");
        CHECK_MENTIONS(errorsOf(start + repeated("-", 100'000) + "x"), "limit of 200 levels");
        CHECK_MENTIONS(errorsOf(start + repeated("x^", 100'000) + "x"), "limit of 200 levels");
        CHECK_MENTIONS(errorsOf(start + repeated("x", 101)), "at most 100 characters");
        CHECK_MENTIONS(errorsOf(repeated(" ", limits::modelBytes + 1)), "limit of 4,000,000 bytes");
        std::string doubling = start + "f40(x)\nfn f0(a) = sin(a)\n";
        std::string deep = start + "f80(x)\nfn f0(a) = a\n";
        for (int i = 1; i <= 80; ++i) {
            doubling += numbered("fn f@(a) = ", i) + numbered("f@(f@(a))\n", i - 1);
            deep += numbered("fn f@(a) = ", i) + numbered("f@(a)\n", i - 1);
        }
        CHECK_MENTIONS(errorsOf(doubling), "exceeds the limit");
        CHECK_MENTIONS(errorsOf(deep), "limit of 50 levels");
    }

    void longFlatModelsNeedNoDeepStack() {
        QCOMPARE(evaluated("x" + repeated(" + x", 99'999)), 200'000);
        std::string chain = "state x = 1\nx' = a0\nlet a30000 = x\n";
        for (int i = 0; i < 30'000; ++i) {
            chain += numbered("let a@ = 1 + ", i) + numbered("a@\n", i + 1);
        }
        QCOMPARE(sizeOf(modelOf(chain)->outputs()), 30'002);
    }

    void signalsAreChecked() {
        const auto refusal = [](const std::string& name, const std::string& expression) {
            return refusalOf([&] {
                modelOf("param feed = 1\nstate x = 0\nx' = feed", {{name, expression, {"p.retort", 7, 3}}});
            });
        };
        CHECK_MENTIONS(refusal("fed", "t"), "p.retort:7:3", "did you mean 'feed'?");
        CHECK_MENTIONS(refusal("feed", "t +"), "p.retort:7:3: in the signal for 'feed'");
        CHECK_MENTIONS(refusal("feed", "x"), "no state");
    }
};

RETORT_SUITE(LanguageTest);

} // namespace
} // namespace retort::test

#include "language_test.moc"
