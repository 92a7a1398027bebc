#include "dynamics/maps/regime_map.h"
#include "tests/support/models.h"
#include "tests/support/suite.h"

namespace retort::test {
namespace {

/// The map in the model's first two parameters.
RegimeMap mapOf(const std::string& text, Range first, Range second) {
    const auto model = modelOf(text);
    return traceRegimeMap(*model, model->setting(), {.parameters = {{{0, first}, {1, second}}}});
}

/// What is wrong if the map has not exactly one such point, at this place.
std::string faultOfPoint(const RegimeMap& map, PointType type, double x, double y) {
    if (std::ranges::count(map.points, type, &MapPoint::type) != 1) {
        return "not exactly one " + nounFor(type);
    }
    const MapPoint& point = *std::ranges::find(map.points, type, &MapPoint::type);
    return mismatch(point.parameters[0], x, 1e-7 * (1 + std::abs(x))) +
           mismatch(point.parameters[1], y, 1e-7 * (1 + std::abs(y)));
}

QString regionAt(const RegimeMap& map, double x, double y) {
    const auto region =
        std::ranges::find_if(map.regions, [=](const MapRegion& other) { return other.cell.contains(x, y); });
    return region == map.regions.end() ? "" : QString::fromStdString(nameOf(region->behaviour));
}

class RegimeMapTest : public QObject {
    Q_OBJECT

private slots:
    void theCuspAndItsArea() {
        const RegimeMap map =
            mapOf("param a = 0\nparam b = 0\nstate x = 0 in [-3, 3]\nx' = a + b*x - x^3", {-1, 1}, {-1, 1});
        CHECK_NO_FAULT(faultOfPoint(map, PointType::Cusp, 0, 0));
        QVERIFY(map.curves.size() == 1 && map.points.size() == 1 && map.warnings.empty());
        for (const MapPoint& point : map.curves[0].points) {
            CHECK_NEAR(27 * std::pow(point.parameters[0], 2), 4 * std::pow(point.parameters[1], 3), 1e-9);
        }
        double area = 0;
        for (const MapRegion& region : map.regions) {
            area += region.behaviour == Behaviour::SeveralStable ? region.cell.area() : 0;
        }
        CHECK_CLOSE(area, 1.6 / std::sqrt(27), 1e-3);
    }

    void aHopfCurveEndsAtABogdanovTakensPoint() {
        const std::string plane = "param a = 0\nparam b = 0\nstate x = 0 in [-3, 3]\nstate y = 0 in [-1, 1]\nx' = "
                                  "y\ny' = a + b*x + x^2 - x*y\n";
        for (const std::string& text : {plane, plane + "state z = 0 in [-9, 9]\nz' = 40*(x + y - z)"}) {
            const RegimeMap map = mapOf(text, {-0.4, 0.5}, {-1, 1.1});
            CHECK_NO_FAULT(faultOfPoint(map, PointType::BogdanovTakens, 0, 0));
            QVERIFY(map.curves.size() == 2 && map.points.size() == 1);
            for (const MapPoint& point : std::ranges::find(map.curves, PointType::Hopf, &MapCurve::type)->points) {
                CHECK_NEAR(point.parameters[0], 0, 1e-9);
                CHECK_NEAR(std::pow(point.frequency.value_or(9), 2), -point.parameters[1], 1e-8);
            }
            QCOMPARE(regionAt(map, 0.4, 0.1), "no steady state");
            QCOMPARE(regionAt(map, 0.05, -0.9), "several, one stable");
        }
    }

    void theOnsetChangesAtAGeneralizedHopfPoint() {
        const RegimeMap map = mapOf("param a = 0\nparam b = 0\nstate x = 0.1\nstate y = 0\nlet s = x^2 + y^2\n"
                                    "let g = a - 0.2*b + (b - 0.5)*s - s^2\nx' = g*x - y\ny' = x + g*y",
                                    {-1, 1}, {-1, 1});
        CHECK_NO_FAULT(faultOfPoint(map, PointType::GeneralizedHopf, 0.1, 0.5));
        QCOMPARE(regionAt(map, 0.7, 0), "oscillation");
        QCOMPARE(regionAt(map, -0.7, 0), "one steady state");
    }

    void thePoleAtAZeroHopfPointIsNoGeneralizedHopfPoint() {
        const RegimeMap map = mapOf(
            "param a = -0.5\nparam b = 0\nstate z = 0.5 in [-3, 3]\nstate x = 0 in [-1, 1]\nstate y = 0 in [-1, 1]\n"
            "z' = a + z^2 + x^2 + y^2\nx' = (b - z)*x - 2*y\ny' = 2*x + (b - z)*y",
            {-1, 0.5}, {-0.8, 0.7});
        CHECK_NO_FAULT(faultOfPoint(map, PointType::ZeroHopf, 0, 0));
        QCOMPARE(sizeOf(map.points), 1);
    }

    void washoutBoundsARegion() {
        const RegimeMap map =
            mapOf("param D = 0.3\nparam F = 2\nstate X = 1 in [0, 9]\nstate S = 1 in [0, 9]\nlet mu = S/(1 + S)\n"
                  "X' = (mu - D)*X\nS' = D*(F - S) - 2*mu*X",
                  {0.05, 1}, {0.5, 5});
        QVERIFY(map.curves.size() == 1 && map.curves[0].type == PointType::Branch && map.warnings.empty());
        for (const MapPoint& point : map.curves[0].points) {
            CHECK_NEAR(point.parameters[0], point.parameters[1] / (1 + point.parameters[1]), 1e-8);
        }
        QCOMPARE(regionAt(map, 0.9, 2), "one steady state");
        QCOMPARE(regionAt(map, 0.3, 2), "several, one stable");
    }

    void aSmallClosedCurveBetweenTheSlicesIsFound() {
        const RegimeMap map =
            mapOf("param a = 0\nparam b = 0\nstate x = 0.1 in [-1, 1]\nstate y = 0 in [-1, 1]\n"
                  "let g = 0.004 - (a - 0.775)^2 - (b - 0.63)^2 - x^2 - y^2\nx' = g*x - y\ny' = x + g*y",
                  {0, 1}, {0, 1});
        QCOMPARE(sizeOf(map.curves), 1);
        QCOMPARE(regionAt(map, 0.775, 0.63), "oscillation");
    }

    /// The references were computed with AUTO-07p.
    void theJacketedReactor() {
        const RegimeMap map = mapOf(jacketedReactor(), {270, 330}, {10, 200});
        CHECK_NO_FAULT(faultOfPoint(map, PointType::BogdanovTakens, 304.892419979, 88.281953901));
        CHECK_NO_FAULT(faultOfPoint(map, PointType::Cusp, 307.537129602, 73.3299805972));
        QCOMPARE(regionAt(map, 305, 100), "oscillation");
    }
};

RETORT_SUITE(RegimeMapTest);

} // namespace
} // namespace retort::test

#include "regime_map_test.moc"
