#include "numerics/random.h"
#include "tests/support/diagrams.h"
#include "tests/support/suite.h"

namespace retort::test {
namespace {

/// An oscillator of frequency 2 whose growth rate is `growth`.
std::string oscillator(const std::string& growth, const std::string& cubic = "-1") {
    return "param p = 0.1\nstate x = 0.1\nstate y = 0\nlet g = " + growth + " + " + cubic +
           "*(x^2 + y^2)\nx' = g*x - 2*y\ny' = 2*x + g*y\n";
}

/// The jacketed reactor with its concentration, temperature, time and coolant in other units.
std::string rescaledReactor(double c, double k, double time, double p, bool hasRanges) {
    return "param P = 300*p\nconst c = " + exactNumber(c) + "\nconst k = " + exactNumber(k) +
           "\nconst s = " + exactNumber(time) + "\nconst p = " + exactNumber(p) + "\nstate C = 0.9*c" +
           (hasRanges ? " in [0, c]" : "") + "\nstate K = 320*k" + (hasRanges ? " in [250*k, 600*k]" : "") +
           "\nlet T = K/k\nlet r = 7.2e10*exp(-8750/T)*C/c\nC' = s*c*(1 - C/c - r)\nK' = s*k*(350 - T + 5e4/239*r + "
           "500/239*(P/p - T))";
}

class ContinuationTest : public QObject {
    Q_OBJECT

private slots:
    /// The references were computed with AUTO-07p.
    void unitsDoNotMatter() {
        RandomStream random(5);
        const auto unit = [&random] { return std::pow(10, random.between(-11, 11)); };
        for (int trial = 0; trial < 30; ++trial) {
            const double time = trial == 0 ? 1.0 / 3600 : unit();
            const double p = unit();
            const Diagram diagram = steadyDiagramOf(
                rescaledReactor(trial == 0 ? 1e-8 : unit(), trial == 0 ? 1e9 : unit(), time, p, trial % 2 == 0),
                {280 * p, 330 * p});
            CHECK_CENSUS(diagram, "1 branch, 2 folds, 1 Hopf point");
            CHECK_CLOSE(pointsOf(diagram, PointType::Fold)[0].parameter, 298.080457282 * p, 1e-10);
            CHECK_CLOSE(pointsOf(diagram, PointType::Fold)[1].parameter, 303.229272038 * p, 1e-10);
            const SpecialPoint hopf = pointsOf(diagram, PointType::Hopf)[0];
            CHECK_CLOSE(hopf.parameter, 306.219868929 * p, 1e-10);
            CHECK_CLOSE(hopf.frequency.value_or(0), 3.70193660371 * time, 1e-9);
            QCOMPARE(hopf.criticality, Criticality::Supercritical);
        }
    }

    void aRangeFarWiderThanTheFeatures() {
        for (const Range range : {Range{0, 1e6}, Range{1e-9, 1e3}, Range{-1e4, 1e4}}) {
            const Diagram diagram = steadyDiagramOf("param Da = 0.02\nstate u = 0 in [0, 1]\nstate v = 0 in [0, 20]\n"
                                                    "let r = Da*(1 - u)*exp(v)\nu' = r - u\nv' = 14*r - 3*v",
                                                    range);
            CHECK_CENSUS(diagram, "1 branch, 2 folds, 1 Hopf point");
            CHECK_CLOSE(pointsOf(diagram, PointType::Hopf)[0].parameter, 0.13090004482, 1e-9);
        }
    }

    void aDistantBranchDoesNotBlurANearOne() {
        const Diagram diagram = steadyDiagramOf(
            "param p = 0\nstate x = 9\nlet u = x - 10\nx' = (p + 3*u - u^3)*(1 - x/(1e11*(9 + p)))", {-3, 3});
        CHECK_CENSUS(diagram, "2 branches, 2 folds");
        CHECK_NEAR(pointsOf(diagram, PointType::Fold)[1].parameter, 2, 1e-9);
    }

    void aTinyInitialValueStillLeadsToItsBranch() {
        const std::string rest = "\nstate S = 4\nlet mu = S/(1 + S)\nX' = (mu - D)*X\nS' = D*(4 - S) - 2*mu*X";
        for (const std::string start : {"1e-13 in [0, 9]", "1e-13 in [0, inf]"}) {
            const std::string declarations = "param D = 0.3\nstate X = " + start;
            CHECK_CENSUS(steadyDiagramOf(declarations + rest, {0.1, 1}), "2 branches, 1 branch point");
        }
    }

    void hopfPointsAThousandthApart() {
        RandomStream random(2);
        for (int trial = 0; trial < 10; ++trial) {
            const double middle = random.between(0.05, 0.95);
            const std::string offset = "let u = (p - " + exactNumber(middle) + ")/0.0005";
            for (const std::string growth : {"1e-7*(1 - u^2)", "2^(1 - u^2) - 1", "(1 - u^4)/(1 + u^4)"}) {
                const std::vector<SpecialPoint> hopf =
                    pointsOf(steadyDiagramOf(oscillator(growth) + offset, {0, 1}), PointType::Hopf);
                QVERIFY2(hopf.size() == 2, growth.c_str());
                CHECK_NEAR(hopf[0].parameter, middle - 0.0005, 1e-9);
                CHECK_NEAR(hopf[1].parameter, middle + 0.0005, 1e-9);
            }
        }
    }

    void onePairLeavesAsAnotherEnters() {
        const Diagram diagram =
            steadyDiagramOf(oscillator("p - 0.5001") +
                                "state u = 0\nstate v = 0\nlet h = 0.5 - p - u^2 - v^2\nu' = h*u - 3*v\nv' = 3*u + h*v",
                            {0, 1});
        const std::vector<SpecialPoint> hopf = pointsOf(diagram, PointType::Hopf);
        QCOMPARE(sizeOf(hopf), 2);
        CHECK_NEAR(hopf[0].frequency.value_or(0), 3, 1e-9);
        CHECK_NEAR(hopf[1].frequency.value_or(0), 2, 1e-9);
    }

    /// For z' = (p + i w) z + a z |z|^2 and a unit eigenvector, the coefficient is 2a/w.
    void lyapunovCoefficients() {
        const auto hopfOf = [](const std::string& text, Range range) {
            return pointsOf(steadyDiagramOf(text, range), PointType::Hopf).at(0);
        };
        CHECK_NEAR(hopfOf(oscillator("p", "-3"), {-1, 1}).lyapunovCoefficient.value_or(0), -3, 1e-8);
        QCOMPARE(hopfOf(oscillator("p", "0.5"), {-1, 1}).criticality, Criticality::Subcritical);
        QCOMPARE(hopfOf(oscillator("p", "0"), {-1, 1}).criticality, Criticality::Degenerate);
        // With quadratic terms alone, Guckenheimer and Holmes's formula (3.4.11) gives a = f_xy f_xx/16 = 1/8.
        CHECK_NEAR(hopfOf("param p = 0\nstate x = 0 in [-0.1, 0.1]\nstate y = 0 in [-0.1, 0.1]\nx' = p*x - y + x^2 + "
                          "x*y\ny' = x + p*y",
                          {-0.1, 0.1})
                       .lyapunovCoefficient.value_or(0),
                   0.25, 1e-8);
    }

    void aNeutralSaddleAndACentreAreNotHopfPoints() {
        CHECK_CENSUS(steadyDiagramOf("param p = 0\nstate x = 0\nstate y = 0\nx' = y\ny' = x + p*y", {-1, 1}),
                     "1 branch");
        CHECK_CENSUS(steadyDiagramOf("param p = 1\nstate x = 1 in [0.1, 9]\nstate y = 1 in [0.1, 9]\nx' = x*(p - "
                                     "0.3*y)\ny' = y*(0.7*x - 0.9)",
                                     {0.5, 2}),
                     "1 branch");
    }

    void lorenzSwitchesBranchesAtItsPitchfork() {
        const Diagram diagram = steadyDiagramOf("param r = 0.5\nstate x = 0\nstate y = 0\nstate z = 0\nx' = 10*(y - "
                                                "x)\ny' = r*x - y - x*z\nz' = x*y - 8/3*z",
                                                {0, 30});
        CHECK_CENSUS(diagram, "2 branches, 2 Hopf points, 1 branch point");
        CHECK_NEAR(pointsOf(diagram, PointType::Branch)[0].parameter, 1, 1e-10);
        CHECK_CLOSE(pointsOf(diagram, PointType::Hopf)[1].parameter, 470.0 / 19, 1e-10);
    }

    void branchPoints() {
        const std::vector<std::pair<std::string, const char*>> cases{
            {"p*x - x^2", "2 branches, 1 branch point"},
            {"p*x - x^3", "2 branches, 1 branch point"},
            {"p*x - x^5", "2 branches, 1 branch point"},
            {"p*x + x^3 - x^5", "2 branches, 2 folds, 1 branch point"},
            {"(x - p)*(x - 1.02*p)", "2 branches, 1 branch point"},
            {"(x - 0.3*p^2 - 0.2)*(p - 0.1 - (x - 0.203)^2)", "2 branches, 1 branch point"},
            {"x*(0.25 - p^2 - x^2)", "2 branches, 2 branch points"},
            {"(p - 0.3)*(p - 0.301)*x - x^2", "2 branches, 2 branch points"},
            {"p*x - x^3 + 1e-4", "2 branches, 1 fold"},
            {"p*x - x^2 + 1e-6", "2 branches"},
            {"p*x - x^2 - 1e-6", "2 branches, 2 folds"},
            {"p - x^3", "1 branch"},
            {"p + 1e-3*x - x^3", "1 branch, 2 folds"},
            {"0.01 - (p - 0.4)^2 - (x - 1)^2", "1 branch, 2 folds"},
            {"p*x", "2 branches, 1 branch point"}};
        for (const auto& [rate, expected] : cases) {
            const auto censusFrom = [&model = rate](const std::string& start, Range range) {
                return joined({model, census(steadyDiagramOf(joined({start, model}, "\nx' = "), range))}, ": ");
            };
            QCOMPARE(censusFrom("param p = 0\nstate x = 0 in [-2, 2]", {-1, 1}), joined({rate, expected}, ": "));
            QCOMPARE(censusFrom("param p = 0.4\nstate x = 0.5", {-0.9, 1.3}), joined({rate, expected}, ": "));
        }
    }

    void washoutLiesOnTheEdgeOfTheRange() {
        const Diagram diagram =
            steadyDiagramOf("param D = 0.3\nstate X = 1 in [0, 9]\nstate S = 1 in [0, 4]\nlet mu = S/(1 + S)\n"
                            "X' = (mu - D)*X\nS' = D*(4 - S) - 2*mu*X",
                            {0, 1});
        CHECK_CENSUS(diagram, "2 branches, 1 branch point");
        CHECK_NEAR(diagram.points[0].parameter, 0.8, 1e-10);
        for (const Branch& branch : diagram.branches) {
            QVERIFY(
                std::ranges::all_of(branch.points, [](const SteadyPoint& point) { return point.states[0] > -1e-9; }));
        }
    }

    void symmetricCellsLoseStabilityTogether() {
        const Diagram diagram = steadyDiagramOf(
            "param p = -0.5\nstate x = 0 in [-2, 2]\nstate y = 0 in [-2, 2]\nx' = p*x - x^3\ny' = p*y - y^3", {-1, 1});
        QVERIFY(pointsOf(diagram, PointType::Hopf).empty() && pointsOf(diagram, PointType::Fold).empty());
        QCOMPARE(sizeOf(pointsOf(diagram, PointType::Branch)), 1);
        QCOMPARE(sizeOf(diagram.branches), 5);
    }

    void aLineOfSteadyStatesHasNoPointsOfItsOwn() {
        const Diagram diagram = steadyDiagramOf(
            "param p = 0.5\nstate y = 1 in [-1, 1]\nstate z = 0 in [-3, 3]\ny' = -p*z\nz' = 2*sin(y) - z/(1 + y^2)",
            {-1, 2});
        CHECK_CENSUS(diagram, "2 branches, 1 branch point");
    }

    void saturationMakesCorners() {
        const Diagram diagram =
            steadyDiagramOf("param p = 0\nstate x = 0 in [-9, 9]\nx' = p - x + clamp(3*x, -1, 1)", {-2, 2});
        CHECK_CENSUS(diagram, "1 branch, 2 folds");
        CHECK_NEAR(pointsOf(diagram, PointType::Fold)[1].parameter, 2.0 / 3, 1e-7);
    }

    void aJumpAcrossTheAxisIsNoHopfPoint() {
        const Diagram diagram = steadyDiagramOf(oscillator("if(p > 0.3, 1, -1)"), {0, 1});
        CHECK_CENSUS(diagram, "1 branch");
        CHECK_MENTIONS(withKinds(diagram.warnings), "[eigenvalue-jump]", "p = 0.3");
    }

    void rowsAtRequestedValuesAndAtTheEnds() {
        const Diagram diagram = steadyDiagramOf(jacketedReactor(), {280, 330}, {280, 300});
        const std::vector<SteadyPoint>& points = diagram.branches.at(0).points;
        QCOMPARE(std::ranges::count(points, 300.0, &SteadyPoint::parameter), 3);
        QCOMPARE(std::ranges::count(points, 280.0, &SteadyPoint::parameter), 1);
        QVERIFY(points.front().parameter == 280 && points.back().parameter == 330 && diagram.isExhaustive);
        const auto first = std::ranges::find(points, 300.0, &SteadyPoint::parameter);
        CHECK_CLOSE(first->states[1], 324.475443432, 1e-10);
        QVERIFY(first->isStable());
    }

    void branchesThatEndSayWhy() {
        const Asymptote limit =
            steadyDiagramOf("param p = 0.5\nstate x = 1\nx' = 1 - p*x", {0, 1}).branches.at(0).asymptotes.at(0);
        QVERIFY(limit.parameter == 0 && !limit.isRising && limit.isPositive);
        CHECK_MENTIONS(
            withKinds(steadyDiagramOf("param p = 0.5\nstate x = 1\nx' = p + (p - 0.2)^1.5 - x", {0, 1}).warnings),
            "[branch-ends]", "p = 0.2", "(p - 0.2)^1.5");
        CHECK_MENTIONS(withKinds(steadyDiagramOf("param p = 1\nstate x = 0 in [0, 1]\nx' = p", {1, 2}).failure),
                       "[no-steady-state]", "'p'");
    }
};

RETORT_SUITE(ContinuationTest);

} // namespace
} // namespace retort::test

#include "continuation_test.moc"
