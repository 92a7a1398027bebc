#include "analyses/api/catalogue.h"
#include "model/language/builtins.h"
#include "numerics/random.h"
#include "project/project_reader.h"
#include "project/project_writer.h"
#include "tests/support/models.h"
#include "tests/support/suite.h"

#include <rapidcheck.h>

#include <bit>

namespace retort::test {
namespace {

/// The states x and y and the parameter p.
using ThreeValues = std::array<double, 3>;

/// A random expression as text, and its value worked out without the compiler.
struct Drawn {
    std::string text;
    double value = 0;
};

Drawn drawSmooth(RandomStream& random, const ThreeValues& at, int depth) {
    const auto pick = [&random](int count) { return static_cast<int>(random.uniform() * count); };
    if (depth == 0) {
        const int leaf = pick(4);
        const double number = 0.25 * (1 + pick(8));
        return leaf == 3 ? Drawn{exactNumber(number), number} : Drawn{std::string(1, "xyp"[leaf]), at.at(leaf)};
    }
    const auto [a, u] = drawSmooth(random, at, depth - 1);
    const auto [b, v] = drawSmooth(random, at, pick(depth));
    const std::array<Drawn, 9> choices{
        {{"(" + a + " + " + b + ")", u + v},
         {"(" + a + " - " + b + ")", u - v},
         {"(" + a + "*" + b + ")", u * v},
         {"(" + a + "/(1 + " + b + "^2))", u / (1 + v * v)},
         {"((2 + sin(" + a + "))^cos(" + b + "))", std::pow(2 + std::sin(u), std::cos(v))},
         {"exp(-" + a + "^2)", std::exp(-u * u)},
         {"log(1 + " + a + "*" + a + ")", std::log(1 + u * u)},
         {"atan2(" + a + ", 2 + tanh(" + b + "))", std::atan2(u, 2 + std::tanh(v))},
         {"(-sqrt(1 + " + a + "^2))", -std::sqrt(1 + u * u)}}};
    return choices.at(pick(sizeOf(choices)));
}

std::shared_ptr<const Model> modelWithRate(const std::string& rate) {
    return modelOf("param p = 1\nstate x = 0\nstate y = 0\nx' = " + rate + "\ny' = x");
}

ThreeValues drawPoint(RandomStream& random) {
    return {random.between(-1, 1), random.between(-1, 1), random.between(-1, 1)};
}

/// The first rate's derivative along the first `order` directions; for order 0 the rate itself.
double derivativeAt(const Model& model, int order, const ThreeValues& at, const std::vector<double>& directions) {
    std::array<double, 2> out{};
    Evaluator(order == 0 ? model.vectorField().rates : model.derivativeKernel(order),
              std::span(at).last(1))({0, std::span(at).first(2), directions}, out);
    return out[0];
}

/// The derivative of `order` by a fourth-order difference of that of the order below.
double differenced(const Model& model, int order, const ThreeValues& at, const std::vector<double>& directions) {
    constexpr double step = 2e-4;
    const auto shifted = [&](double by) {
        ThreeValues moved = at;
        for (int i = 0; i < 3; ++i) {
            moved.at(i) += by * directions[3 * (order - 1) + i];
        }
        return derivativeAt(model, order - 1, moved, directions);
    };
    return (8 * (shifted(step) - shifted(-step)) - (shifted(2 * step) - shifted(-2 * step))) / (12 * step);
}

bool derivativesAgree(const Model& model, const ThreeValues& at, RandomStream& random) {
    std::vector<double> directions(9);
    std::ranges::generate(directions, [&random] { return random.between(-1, 1); });
    return std::ranges::all_of(std::array{1, 2, 3}, [&](int order) {
        const double exact = derivativeAt(model, order, at, directions);
        return std::abs(exact - differenced(model, order, at, directions)) <= 1e-6 * (1 + std::abs(exact));
    });
}

std::string callOf(const Builtin& function) {
    const std::vector<std::string> arguments{function.name == "acosh" ? "1.5 + x*y" : "0.4 + x*y", "0.3 + p*x",
                                             "y + 0.9", function.arguments.back() == "seed" ? "7" : "x - p"};
    return function.name + "(" + joined({arguments.begin(), arguments.begin() + sizeOf(function.arguments)}, ", ") +
           ")";
}

class PropertiesTest : public QObject {
    Q_OBJECT

private slots:
    void compiledValuesEqualDirectOnes() {
        QVERIFY(rc::check([](std::uint64_t seed) {
            RandomStream random(seed);
            const ThreeValues at = drawPoint(random);
            const Drawn drawn = drawSmooth(random, at, 5);
            RC_ASSERT(std::abs(derivativeAt(*modelWithRate(drawn.text), 0, at, {}) - drawn.value) <=
                      1e-12 * (1 + std::abs(drawn.value)));
        }));
    }

    void derivativesOfThreeOrdersEqualDifferences() {
        QVERIFY(rc::check([](std::uint64_t seed) {
            RandomStream random(seed);
            const ThreeValues at = drawPoint(random);
            RC_ASSERT(derivativesAgree(*modelWithRate(drawSmooth(random, at, 4).text), at, random));
        }));
    }

    void everyFunctionHasTheRightDerivatives() {
        RandomStream random(3);
        for (const Builtin& function : builtins()) {
            QVERIFY2(derivativesAgree(*modelWithRate(callOf(function)), {0.31, 0.43, 0.67}, random),
                     function.name.c_str());
        }
    }

    void sparseJacobianEqualsDirectionalDerivatives() {
        QVERIFY(rc::check([](std::uint64_t seed) {
            RandomStream random(seed);
            const ThreeValues at = drawPoint(random);
            const auto model = modelWithRate(drawSmooth(random, at, 4).text);
            std::vector<double> entries(model->sparsity().entryCount());
            Evaluator(model->vectorField().jacobian, std::span(at).last(1))({0, std::span(at).first(2)}, entries);
            std::array<double, 2> firstRow{};
            model->sparsity().forEachEntry(
                [&](int entry, int row, int column) { firstRow.at(column) += row == 0 ? entries[entry] : 0; });
            RC_ASSERT(std::abs(firstRow[0] - derivativeAt(*model, 1, at, {1, 0, 0})) <=
                      1e-11 * (1 + std::abs(firstRow[0])));
            RC_ASSERT(std::abs(firstRow[1] - derivativeAt(*model, 1, at, {0, 1, 0})) <=
                      1e-11 * (1 + std::abs(firstRow[1])));
        }));
    }

    void intervalsEncloseEveryValue() {
        QVERIFY(rc::check([](std::uint64_t seed) {
            RandomStream random(seed);
            const double size = std::pow(10, random.between(-3, 1.5));
            const ThreeValues centre = drawPoint(random);
            const std::vector<Interval> box{{centre[0] - size, centre[0] + size}, {centre[1] - size, centre[1] + size}};
            for (const Builtin& function : builtins()) {
                const auto model = modelWithRate(callOf(function) + "/(x - y)^3");
                IntervalEvaluator enclose(
                    std::make_shared<Tape>(model->equations().graph, NodeIds{model->states()[0].rate}),
                    std::span(centre).last(1), Rounding::Outward);
                const ThreeValues at{centre[0] + size * random.between(-1, 1), centre[1] + size * random.between(-1, 1),
                                     centre[2]};
                const double value = derivativeAt(*model, 0, at, {});
                RC_ASSERT(std::isnan(value) || enclose({Interval(0), box})[0].contains(value));
            }
        }));
    }

    void damagedModelsCompileOrAreRefusedWithAPlace() {
        const std::string whole =
            jacketedReactor() + "fn f(a, b) = if(a > b, a, b)\nwhen T > f(400, Tf): CA = 0, T = 300\n";
        QVERIFY(rc::check([&whole](const std::vector<std::pair<unsigned, std::string>>& edits) {
            std::string text = whole;
            for (const auto& [position, inserted] : std::span(edits).first(std::min(sizeOf(edits), 3))) {
                text.replace(scrambled(position) % text.size(), position % 4, inserted.substr(0, position % 3));
            }
            const std::string refusal = refusalOf([&text] { modelOf(text)->setting(); });
            RC_ASSERT(refusal.empty() || (refusal.starts_with("m.model:") && refusal[8] >= '1' && refusal[8] <= '9'));
        }));
    }

    void numbersSurviveBeingWritten() {
        QVERIFY(rc::check([](std::uint64_t bits) {
            const auto value = std::bit_cast<double>(scrambled(bits));
            RC_PRE(std::isnormal(value));
            RC_ASSERT(parseNumber(exactNumber(value)) == std::optional(value));
        }));
    }

    void projectsSurviveBeingSaved() {
        QVERIFY(rc::check(
            [](const std::vector<std::uint16_t>& characters, std::uint64_t bits, const std::vector<double>& times) {
                QString awkward = "\"'''\\#\n";
                for (const std::uint16_t code : characters) {
                    awkward += QChar(code % 0xD000);
                }
                const std::string text = awkward.toStdString();
                const auto number = std::bit_cast<double>(scrambled(bits));
                RC_PRE(std::isnormal(number));
                const Project project{
                    .title = text,
                    .models = {{.name = "m \"ß\"",
                                .file = "m.model",
                                .timeUnit = text,
                                .page = {{"set", NamedValues{{text, number}}}}}},
                    .analyses = {
                        {"a", "bifurcation", "m \"ß\"", {{"at", times}, {"cycles", false}, {"show", NameList{text}}}},
                        {"b", "simulate", "m \"ß\"", {{"signals", NamedTexts{{"τ", text}}}}}}};
                RC_ASSERT(parseProject(projectText(project), "p.retort") == project);
            }));
    }
};

RETORT_SUITE(PropertiesTest);

} // namespace
} // namespace retort::test

#include "properties_test.moc"
