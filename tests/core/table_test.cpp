#include "dynamics/simulation.h"
#include "dynamics/steady_diagram.h"
#include "model/formula_writer.h"
#include "model/tape.h"
#include "numerics/random.h"
#include "tests/support/models.h"
#include "tests/support/suite.h"

namespace retort::test {
namespace {

class TableTest : public QObject {
    Q_OBJECT

private slots:
    void aSplineReproducesPolynomialsAndEnclosesItsValues() {
        RandomStream random(4);
        for (int round = 0; round < 200; ++round) {
            const int count = 2 + round % 7;
            const std::array c{random.uniform(), random.uniform(), count > 2 ? random.between(-2, 2) : 0,
                               count > 3 ? random.between(-1, 1) : 0};
            const auto exact = [&c](double at) { return c[0] + at * (c[1] + at * (c[2] + at * c[3])); };
            std::vector<double> x{-2};
            while (sizeOf(x) < count) {
                x.push_back(x.back() + random.between(0.05, 1));
            }
            std::vector<double> y(x.size());
            std::ranges::transform(x, y.begin(), exact);
            const Spline spline(x, y);
            const double at = random.between(x.front(), x.back());
            CHECK_NEAR(spline(at), exact(at), 1e-10);
            CHECK_NEAR(spline.derivative()(at), c[1] + at * (2 * c[2] + 3 * at * c[3]), 1e-9);
            const Interval values = spline(Interval(at - random.uniform(), at + random.uniform()));
            QVERIFY(values.low - 1e-13 <= spline(at) && spline(at) <= values.high + 1e-13);
        }
    }

    void aTableHasCornersAndKeepsItsEnds() {
        const auto model = modelOf(
            "table u, v = [[1, 0, 5], [2, 2, 5],\n [2, 2, 5], # the peak\n [4, -2, 5],\n]\nstate x = v(0)\nx' = u(t)");
        const Simulation run = simulate(*model, model->setting(), {.until = 6, .times = {2, 6}});
        CHECK_NEAR(run.atTimes.outputs[0][0], 6, 1e-6);
        CHECK_NEAR(run.atTimes.outputs[0][1], 2, 1e-6);
    }

    void aTableInAStateHasItsFoldsWhereTheCubicHas() {
        const auto model = modelOf("table f = [[-3, -18], [-1, 2], [0, 0], [2, 2], [3, 18]]\nparam p = 0\nstate x = 1 "
                                   "in [-3, 3]\nx' = p - f(x)");
        const Diagram diagram = traceSteadyDiagram(*model, model->setting(), {{0, {-5, 5}}});
        QVERIFY(diagram.isExhaustive && diagram.points.size() == 2);
        CHECK_NEAR(std::abs(diagram.points[0].parameter), 2, 1e-9);
    }

    void faultyTablesAreRefusedAndTheWordStaysAName() {
        const auto refusal = [](const std::string& table) {
            return refusalOf([&] { modelOf(table + "\nstate x = 1\nx' = f(x)"); });
        };
        CHECK_MENTIONS(refusal("table f = [[0, 1], [1, 2, 3]]"), "1:20", "2 numbers");
        CHECK_MENTIONS(refusal("table f = [[0, 1], [0, 2]]"), "must rise");
        CHECK_MENTIONS(refusal("table f = [[0, 1]]"), "two different");
        CHECK_MENTIONS(refusal("table f = [[0, 1], [1, x]]"), "a number");
        CHECK_MENTIONS(refusal("table f = [" + repeated("[0, 1], ", 10'001) + "]"), "limit");
        QCOMPARE(modelOf("state table = 1\ntable' = -table")->stateCount(), 1);
    }

    void aWrittenFormulaHasTheValueOfItsNodes() {
        constexpr std::array forms{"(@ - @)",  "(@ + @)",         "@*@",     "@/(2 + (@)^2)",
                                   "-(@)",     "(1 + abs(@))^-x", "tanh(@)", "if(@ < k, @, -2)",
                                   "min(@, @)"};
        RandomStream random(6);
        for (int round = 0; round < 150; ++round) {
            std::string rate = "@";
            for (int step = 0; rate.find('@') != std::string::npos; ++step) {
                const int form = static_cast<int>(random.between(0, sizeOf(forms)));
                rate.replace(rate.find('@'), 1, step < 12 ? forms.at(form) : std::array{"x", "k", "1.5"}.at(form % 3));
            }
            const ModelSource source{"m", "param k = 0.3\nstate x = 0.7\nx' = " + rate};
            const auto model = Model::compile(source);
            ModelDraft draft(source, *model, {});
            const std::map<NodeId, std::string> names{{model->states()[0].node, "x"},
                                                      {model->parameters()[0].node, "k"}};
            draft.addLine("let again = " +
                          writeFormulas(model->equations().graph, {model->states()[0].rate}, names, draft).front());
            const auto both = modelOf(draft.text());
            const Setting setting = both->setting();
            const std::vector<double> values =
                evaluateOnce(both->equations().graph, {both->states()[0].rate, both->outputs().back().node},
                             setting.parameters, {0, setting.initial});
            CHECK_NEAR(values[1], values[0], 1e-12 * (1 + std::abs(values[0])));
        }
    }
};

RETORT_SUITE(TableTest);

} // namespace
} // namespace retort::test

#include "table_test.moc"
