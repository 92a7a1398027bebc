#include "numerics/random.h"
#include "support/text.h"
#include "tests/support/suite.h"
#include "units/heading.h"
#include "units/units.h"

#include <numbers>

namespace retort::test {
namespace {

class UnitsTest : public QObject {
    Q_OBJECT

private slots:
    /// The values follow from the definitions in NIST SP 811, appendix B, and from R = 8.314462618 J/(mol K).
    void conversionsAgreeWithDefinitions_data() {
        QTest::addColumn<double>("value");
        QTest::addColumn<QString>("from");
        QTest::addColumn<QString>("to");
        QTest::addColumn<double>("expected");
        const auto row = [](double value, const char* from, const char* to, double expected) {
            QTest::addRow("%s to %s", from, to) << value << QString(from) << QString(to) << expected;
        };
        for (const char* celsius : {"°C", "ºC", "℃", "C", "degC", "DEG C", "° C", "Degrees Celsius", "oC"}) {
            row(25, celsius, "K", 298.15);
        }
        for (const char* minute : {"min", "Min", "MIN", "min.", "minutes", "minuti"}) {
            row(90, minute, "h", 1.5);
        }
        row(212, "F", "°C", 100);
        row(9, "Δ°F", "K", 5);
        row(2, "°C/min", "K/h", 120);
        row(5, "mM", "mol m-3", 5);
        row(5, "mmol/l", "M", 0.005);
        row(3.6, "M3/H", "L/s", 1);
        row(1, "KG/S", "T/H", 3.6);
        row(4180, "J/kg K", "kJ/(kg·K)", 4.18);
        row(500, "W/m2K", "kW m⁻² K^-1", 0.5);
        row(1, "mol/L/min", "mol/(L h)", 60);
        row(2, "barg", "kPa", 301.325);
        row(1, "bar(g)", "psig", 1e5 / 6894.757293168);
        row(1, "kg/cm2", "Pa", 98066.5);
        row(1000, "Nm³/h", "kmol/h", 101325 / (8.314462618 * 273.15));
        row(1000, "Sm3/h", "kmol/h", 101325 / (8.314462618 * 288.15));
        row(2, "wt%", "g/kg", 20);
        row(2, "% v/v", "ppmv", 20'000);
        row(81, "%", "-", 0.81);
        row(120, "rpm", "1/s", 2);
        row(60, "rpm", "rad/s", 2 * std::numbers::pi);
        row(1.5, "cP", "Pa s", 0.0015);
        row(2, "mS/cm", "S/m", 0.2);
        row(1, "ML/d", "m3/d", 1000);
        row(1000, "ML/MIN", "L/min", 1);
        row(1, "kWh", "MJ", 3.6);
        row(1, "lb/hr", "kg/d", 24 * 0.45359237);
        row(50, "mg/100 mL", "g/L", 0.5);
        row(3, "cells/mL", "cells/L", 3000);
        row(3, "g glucose/L", "mg/L", 3000);
    }

    void conversionsAgreeWithDefinitions() {
        QFETCH(double, value);
        QFETCH(QString, from);
        QFETCH(QString, to);
        QFETCH(double, expected);
        const std::optional<UnitConversion> there = unitConversion(from.toStdString(), to.toStdString());
        const std::optional<UnitConversion> back = unitConversion(to.toStdString(), from.toStdString());
        QVERIFY(there && back);
        CHECK_CLOSE((*there)(value), expected, 1e-7);
        CHECK_CLOSE((*back)(expected), value, 1e-7);
    }

    void spellingsOfOneUnitChangeNoDigit() {
        for (const auto& [one, other] : {std::pair{"L", "dm3"}, {"mol/L", "M"}, {"°C", "degC"}, {"g/L", "kg/m³"}}) {
            QVERIFY2(!unitConversion(one, other).value().changesNumbers(), one);
        }
    }

    void otherQuantitiesAreIncompatibleAndUnknownWordsAreNot() {
        for (const auto& [one, other] : {std::pair{"kg/h", "m3/h"},
                                         {"Nm3/h", "m3/h"},
                                         {"Hz", "s"},
                                         {"wt%", "mol%"},
                                         {"g/g", "mol/mol"},
                                         {"C", "A s"}}) {
            QVERIFY2(!unitConversion(one, other) && areIncompatible(one, other), one);
        }
        for (const auto& [one, other] :
             {std::pair{"OD600", "g/L"}, {"gDW/L", "g/L"}, {"pH", "H"}, {"PV", "V"}, {"ton", "kg"}}) {
            QVERIFY2(!unitConversion(one, other) && !areIncompatible(one, other), one);
        }
    }

    void ratesNameTheirUnitOfTime() {
        QCOMPARE(joined(timeUnitsOfRate("mol/(L min)"), "|"), "min");
        QCOMPARE(joined(timeUnitsOfRate("L mol-1 h⁻¹"), "|"), "h");
        for (const char* other : {"Pa s", "m/s2", "S/m", "W", "h", ""}) {
            QVERIFY2(timeUnitsOfRate(other).empty(), other);
        }
        QCOMPARE(secondsIn("ms"), 0.001);
        QVERIFY(!secondsIn("mS") && !secondsIn("m") && !secondsIn("1/s"));
    }

    void headingsGiveTheirUnits() {
        for (const auto& [heading, parts] : {std::pair{"T (°C)", "T|°C"},
                                             {"time/s", "time|s"},
                                             {"c [mmol/L]", "c|mmol/L"},
                                             {"r (mol/(L h))", "r|mol/(L h)"},
                                             {"c / (mol/L)", "c|mol/L"},
                                             {"T/K", "T|K"},
                                             {"温度（℃）", "温度|℃"},
                                             {"T, K", "T|K"},
                                             {"Feed kg/h", "Feed|kg/h"},
                                             {"Temperatura °C", "Temperatura|°C"},
                                             {"X (cells/mL)", "X|cells/mL"}}) {
            QCOMPARE(std::string(splitHeading(heading).quantity) + "|" + std::string(splitHeading(heading).unit),
                     parts);
        }
        for (const char* plain :
             {"kg/h", "L/D", "dP/dt", "C/C0", "Pressure drop", "T (in)", "T (2)", "Flow (PV)", "h[3]", "Batches/day",
              "Flow_kg/h", "Date/Time", "Time (mm:ss)", "Pump M2", ")", "(", ""}) {
            QVERIFY2(splitHeading(plain).unit.empty() && splitHeading(plain).quantity == plain, plain);
        }
    }

    /// The factor of a product follows from those of its parts, however it is written.
    void randomProductsConvertByTheirFactors() {
        struct Pair {
            const char* from;
            const char* to;
            double factor;
        };
        constexpr std::array<Pair, 5> pairs{
            {{"kg", "g", 1000}, {"h", "min", 60}, {"cm", "m", 0.01}, {"kmol", "mmol", 1e6}, {"°C", "K", 1}}};
        RandomStream random(22);
        for (int trial = 0; trial < 300; ++trial) {
            std::string from = "bar";
            std::string below;
            std::string to = "kPa";
            double factor = 100;
            for (const Pair& pair : pairs) {
                const int power = static_cast<int>(std::floor(random.between(-3, 4)));
                const std::string mark = random.uniform() < 0.5 ? "^" : "";
                (power < 0 ? below : from) += std::string(" ") + pair.from + mark + std::to_string(std::abs(power));
                to += std::string("·") + pair.to + mark + std::to_string(power);
                factor *= std::pow(pair.factor, power);
            }
            if (!below.empty()) {
                from.append("/(").append(below).append(")");
            }
            const std::optional<UnitConversion> conversion = unitConversion(from, to);
            QVERIFY2(conversion && conversion->offset == 0, to.c_str());
            CHECK_CLOSE(conversion->factor, factor, 1e-12);
        }
    }

    void nonsenseIsNoUnitAndBreaksNothing() {
        for (const char* text :
             {"", "/", "m/", "(m", "m)", "m^", "m^0.5", "0 kg", "1e999 m", "T101", "((m9)9)9)9", "2"}) {
            QVERIFY2(!isKnownUnit(text), text);
        }
        QVERIFY(!isKnownUnit(std::string(100'000, '(')));
        const std::array pieces{"m", "°C",   "(", ")",    "/", "^", "-",     "9",
                                " ", "barg", "%", "\xc2", "e", ".", "since", "@"};
        RandomStream random(23);
        for (int trial = 0; trial < 5000; ++trial) {
            std::string text;
            while (random.uniform() < 0.85) {
                text += pieces.at(static_cast<std::size_t>(random.uniform() * pieces.size()));
            }
            const UnitConversion conversion = unitConversion(text, "K").value_or(UnitConversion());
            QVERIFY2(std::isnormal(conversion.factor) && std::isfinite(conversion.offset), text.c_str());
            QVERIFY(splitHeading(text).unit.size() <= text.size());
        }
    }
};

RETORT_SUITE(UnitsTest);

} // namespace
} // namespace retort::test

#include "units_test.moc"
