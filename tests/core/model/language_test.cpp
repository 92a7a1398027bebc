#include "model/model_limits.h"
#include "tests/core/model/expectations.h"

#include <numbers>

namespace retort::test {
namespace {

double evaluated(const std::string& expression, double time = 0) {
    const auto model = modelOf("param p = 3\nstate x = 2\nx' = " + expression);
    const Setting setting = model->setting();
    double rate = 0;
    Evaluator(model->vectorField().rates, setting.parameters)({time, setting.initial}, std::span(&rate, 1));
    return rate;
}

class LanguageTest : public QObject {
    Q_OBJECT

private slots:
    void expressions() {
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
            QVERIFY2(mismatch(evaluated(expression), expected, 1e-14).empty(), expression);
        }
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

    void errorsNameTheirKindAndPlace() {
        const Expectations cases{
            {"param rate = 1\nx' = -raet*x", "[unknown-name]", "m.model:3:7", "'raet'", "'rate'"},
            {"param τα = 1\nx' = τα*τβ", "[unknown-name]", "m.model:3:9", "'τβ'", "'τα'"},
            {"x' = -X", "[unknown-name]", "'x'"},
            {"x' = epx(x)", "[unknown-function]", "2:6", "'epx'", "'exp'"},
            {"x' = exp(x, 1)", "[argument-count]", "exp(x)", " 1 ", " 2 "},
            {"x' = (1 + x\nlet a = 1", "[syntax]", "2:6", "'('"},
            {"x' = 1 +", "[syntax]", "2:8"},
            {"x' = 2x", "[syntax]", "'*'"},
            {"x' = 1,5", "[syntax]", "decimal"},
            {"x' = x²", "[syntax]", "^2"},
            {"x' = 0 < x < 1", "[syntax]", "a < b and b < c"},
            {"x' = 1e999", "'1e999'", "1e-308", "1e308"},
            {"dx/dt = 1", "[unknown-statement]", "x' = ..."},
            {"parm k = 1", "[unknown-statement]", "'param'"},
            {"k = 1", "[unknown-statement]", "'k'", "k' = ..."},
            {"x' = 1\nx' = 2", "[second-equation]", "3:1", "'x'", "line 2"},
            {"param x = 1", "[named-twice]", "'x'", "line 1"},
            {"param t = 1", "[reserved-name]", "'t'"},
            {"state y = 0\nx' = 1", "[missing-equation]", "2:7", "'y'"},
            {"let a = b\nlet b = c\nlet c = a\nx' = a", "[circular-definition]", "'a', 'b' and 'c'"},
            {"fn f(a) = f(a - 1)\nx' = 1", "[circular-definition]", "'f'"},
            {"param a = 1\nparam b = 2*a\nx' = 1", "[not-constant]", "3:11", "'let'"},
            {"param a = 1/0\nx' = 1", "[not-finite]", "'1/0'"},
            {"param a = 1 in [2, 1]\nx' = 1", "[empty-range]", "2:17"},
            {"state y = x\ny' = 0\nx' = 1", "[not-constant]", "2:11"},
            {"param a = 1\nx' = 1\nwhen x > 1: a = 2", "[not-a-state]", "4:13", "'a'"},
            {"x' = 1\nwhen x == 2: x = 0", "[continuous-equality]", ">="},
            {"var y = 1\ny' = 1", "[not-a-state]", "'y'", "'var'"}};
        CHECK_NO_FAULT(unmetOf(cases, [](const std::string& text) { return errorsOf("state x = 1\n" + text); }));
    }

    void eachLineWithAnErrorIsReported() {
        CHECK_MENTIONS(errorsOf("state x = \nx' = )\nlet = 2"), ":1:", ":2:", ":3:");
    }

    void runawayInputIsRefused() {
        const std::string start = "state x = 1\nx' = ";
        CHECK_MENTIONS(errorsOf(start + repeated("(", 100'000)), "[size-limit]", "200 levels");
        CHECK_MENTIONS(errorsOf(start + repeated("-", 100'000) + "x"), "[size-limit]", "200 levels");
        CHECK_MENTIONS(errorsOf(start + repeated("x^", 100'000) + "x"), "[size-limit]", "200 levels");
        CHECK_MENTIONS(errorsOf(start + repeated("x", 101)), "100 characters");
        CHECK_MENTIONS(errorsOf(repeated(" ", limits::modelBytes + 1)), "[size-limit]", "4,000,000 bytes");
        std::string doubling = start + "f40(x)\nfn f0(a) = sin(a)\n";
        std::string deep = start + "f80(x)\nfn f0(a) = a\n";
        for (int i = 1; i <= 80; ++i) {
            doubling += numbered("fn f@(a) = ", i) + numbered("f@(f@(a))\n", i - 1);
            deep += numbered("fn f@(a) = ", i) + numbered("f@(a)\n", i - 1);
        }
        CHECK_MENTIONS(errorsOf(doubling), "[size-limit]");
        CHECK_MENTIONS(errorsOf(deep), "[size-limit]", "50 levels");
    }

    void longFlatModelsNeedNoDeepStack() {
        QCOMPARE(evaluated("x" + repeated(" + x", 99'999)), 200'000);
        std::string chain = "state x = 1\nx' = a0\nlet a30000 = x\n";
        for (int i = 0; i < 30'000; ++i) {
            chain += numbered("let a@ = 1 + ", i) + numbered("a@\n", i + 1);
        }
        QCOMPARE(sizeOf(modelOf(chain)->outputs()), 30'002);
    }

    void timeVaryingInputsAreChecked() {
        const auto refusal = [](const std::string& name, const std::string& expression) {
            return refusalOf([&] {
                modelOf("param feed = 1\nstate x = 0\nx' = feed", {{name, expression, {"p.retort", 7, 3}}});
            });
        };
        CHECK_MENTIONS(refusal("fed", "t"), "p.retort:7:3", "[unknown-name]", "'feed'");
        CHECK_MENTIONS(refusal("feed", "t +"), "[syntax]", "p.retort:7:3", "'feed'");
        CHECK_MENTIONS(refusal("feed", "x"), "[not-constant]");
    }
};

RETORT_SUITE(LanguageTest);

} // namespace
} // namespace retort::test

#include "language_test.moc"
