#include "tests/support/imports.h"
#include "tests/support/projects.h"

namespace retort::test {
namespace {

/// The unit of each column, with bars between them.
std::string unitsRead(const std::string& contents) {
    std::vector<std::string> units;
    for (const Column& column : imported(contents).columns) {
        units.push_back(column.unit);
    }
    return joined(units, "|");
}

std::string columnRead(const std::string& contents, int column, const ImportChoices& choices = {}) {
    return cellsOf(imported(contents, choices).columns.at(column));
}

std::string logWithTimes(const std::string& heading, const std::vector<std::string>& times) {
    return heading + ";x\n" + joined(times, ";1\n") + ";1\n";
}

/// The times as read, after "clock" if a run starts at the first of them, and after "?" if they are ambiguous.
std::string timesRead(const std::string& heading, const std::vector<std::string>& times,
                      const ImportChoices& choices = {}) {
    const Import data = imported(logWithTimes(heading, times), choices);
    return std::string(data.ambiguities.empty() ? "" : "? ") +
           (data.columns.at(data.timeColumn).isTimeOfDay ? "clock " : "") + cellsOf(data.columns[0]);
}

class ImportReadingsTest : public QObject {
    Q_OBJECT

private slots:
    void unitsComeFromRowsHeadingsAndCells() {
        QCOMPARE(unitsRead("time/s,T (°C),c [mmol/L],Feed kg/h,n\n0,1,2,3,4\n1,2,3,4,5\n"), "s|°C|mmol/L|kg/h|");
        QCOMPARE(imported("t (min),T (°C)\n0,1\n1,2\n").columns[1].name, "T (°C)");
        QCOMPARE(unitsRead("t,T (°C)\nMin,K\n0,1\n1,2\n"), "Min|K");
        QCOMPARE(unitsRead("time_ms,c (A),c (B),T (min),T (max),I (A)\n0,1,2,3,4,5\n1,2,3,4,5,6\n"), "ms|||||A");
        QCOMPARE(unitsRead("t,x,y\n-,mol/mol,wt%\n0,81%,2%\n1,82%,3%\n"), "|%|wt%");
        QCOMPARE(unitsRead("TI1,LI2 [in]\nReactor outlet (°C),Level of the drum\n20,80\n21,81\n"), "°C|in");
        const std::string cells = "t;T;m (g)\n0 min;23,4 °C;500 mg\n30 s;300 K;1,2 g\n1 h;−5°C;2\n";
        QCOMPARE(unitsRead(cells), "min|°C|g");
        QCOMPARE(columnRead(cells, 2), "0.5|1.2|2");
        CHECK_NEAR(imported(cells).columns[0].numbers()->at(1), 0.5, 1e-12);
        CHECK_NEAR(imported(cells).columns[1].numbers()->at(1), 26.85, 1e-12);
        QCOMPARE(imported(cells).columns[1].numbers()->at(2), -5);
    }

    void aTableMayHaveAUnitInEveryCell() {
        CHECK_READS("t,T\n0 min,23.4 °C\n5 min,25 °C\n10 min,26 °C\n", "t,T|0,23.4|5,25|10,26");
        CHECK_READS("T\n23.4 °C\n25 °C\n26 °C\n", "T|23.4|25|26");
        CHECK_READS("n grade\n1 A\n2 C\n3 A\n", "n,grade|1,A|2,C|3,A");
        CHECK_READS("25 °C;35 °C\n1;2\n3;4\n", "25 °C,35 °C|1,2|3,4");
    }

    void aCellOfAnotherQuantityIsNoReading() {
        const std::string file = "n,p\n1,2.5 bar\n2,2.6 bar\n3,80 °C\n4,270 kPa\n";
        QCOMPARE(columnRead(file, 1), "2.5|2.6||2.7");
        CHECK_MENTIONS(warningsOf(imported(file)), "[unreadable-cell]", "'80 °C' in row 4");
    }

    void labelsAndHeadingsWithUnitsStayTexts() {
        CHECK_READS("run,y\n1A,1\n2A,2\n3A,3\n", "run,y|1A,1|2A,2|3A,3");
        CHECK_READS("t,25 °C,35 °C\n0,1,2\n1,3,4\n", "t,25 °C,35 °C|0,1,2|1,3,4");
    }

    void aTagWhoseUnitChangesIsConverted() {
        const std::string file = "tag,time,value,unit\nS,2025-01-01,2,g/L\nT,2025-01-01,20,°C\nS,2025-01-02,500,mg/L\n"
                                 "T,2025-01-02,21,°C\nS,2025-01-03,7,mol/L\nT,2025-01-03,22,°C\n";
        QCOMPARE(columnRead(file, 1), "2|0.5|");
        QCOMPARE(unitsRead(file), "|g/L|°C");
        CHECK_MENTIONS(warningsOf(imported(file)), "[unit-mismatch]", "1 reading of 'S'");
    }

    void negativesAreReadHoweverTheyAreWritten() {
        QCOMPARE(columnRead("n;x\n1;'-3.9\n2;(4.5)\n3;1.5-\n4;(1,200.5)\n5;2.5\n", 1), "-3.9|-4.5|-1.5|-1200.5|2.5");
        QCOMPARE(columnRead("n;x\n1;3,9-\n2;1.200,5-\n3;2,5\n", 1), "-3.9|-1200.5|2.5");
    }

    void sentinelsAreNoReadings() {
        const std::string file = "a,b,c\n1.5,-999,5000\n-999,800,5100\n-9999,-950,9999\n2.5,-1200,5050\n";
        CHECK_READS(file, "a,b,c|1.5,,5000|,800,5100|,-950,|2.5,-1200,5050");
        CHECK_MENTIONS(warningsOf(imported(file)), "[sentinel]", "2 cells of 'a' and 'b'", "not_missing = [-999]");
        QCOMPARE(columnRead(file, 0, {.notMissing = {"-999"}}), "1.5|-999||2.5");
        QVERIFY(imported(file, {.missing = {"-999", "-9999", "9999"}}).warnings.empty());
    }

    void trueReadingsThatLookLikeSentinelsStay() {
        for (const char* column : {"998.2|998.3|999.9", "0|-50|-200", "120|310|999", "0.5|2|1e33", "-200|-200|-200"}) {
            std::string file = "x\n" + std::string(column) + "\n";
            std::ranges::replace(file, '|', '\n');
            QCOMPARE(columnRead(file, 0), column);
        }
    }

    void timesOfDayPassMidnight() {
        QCOMPARE(timesRead("Time", {"23:00", "23:30", "00:00", "01:30"}), "clock 82800|84600|86400|91800");
        QCOMPARE(timesRead("Time", {"01:00", "00:00", "23:00", "22:00"}), "clock 90000|86400|82800|79200");
        QCOMPARE(timesRead("Time", {"8:00 AM", "8:00 PM", "8:00 AM"}), "clock 28800|72000|115200");
        QCOMPARE(timesRead("Time", {"09:00:00", "09:10:00"}), "clock 32400|33000");
        const std::string stacked =
            "tag,time,value\nA,12:00,1\nA,23:00,2\nA,01:00,3\nB,12:00,4\nB,23:00,5\nB,01:00,6\n";
        CHECK_READS(stacked, "time,A,B|43200,1,4|82800,2,5|90000,3,6");
    }

    void stopwatchesCountFromZero() {
        QCOMPARE(timesRead("Time (mm:ss)", {"00:15", "00:30", "02:00"}), "15|30|120");
        QCOMPARE(timesRead("Time", {"00:00", "00:12.5", "00:25"}), "0|12.5|25");
        QCOMPARE(timesRead("Time", {"10:00", "59:50", "1:00:05"}), "600|3590|3605");
        QCOMPARE(timesRead("Time", {"0:10:00", "0:20:00", "0:40:00"}), "600|1200|2400");
        QCOMPARE(timesRead("Time", {"0:05:00", "0:06:00", "0:07:00", "0:08:00", "0:11:00"}), "300|360|420|480|660");
        QCOMPARE(timesRead("Elapsed", {"9:00:00", "9:10:00"}), "32400|33000");
        QCOMPARE(timesRead("Time", {"0:00:00", "12000:30:00"}), "0|43201800");
        QCOMPARE(timesRead("Time", {"59:35.0", "59:47.5", "00:00.0", "00:12.5"}), "clock 3575|3587.5|3600|3612.5");
    }

    void twoPartTimesFromZeroAreAmbiguous() {
        const std::vector<std::string> times{"00:00", "00:30", "01:00"};
        QCOMPARE(timesRead("Time", times), "? 0|1800|3600");
        QCOMPARE(timesRead("Time (hh:mm)", times), "0|1800|3600");
        QCOMPARE(timesRead("Time", times, {.times = UndatedTimes::MinutesSeconds}), "0|30|60");
        QCOMPARE(timesRead("Time", times, {.times = UndatedTimes::HoursMinutes}), "0|1800|3600");
        QCOMPARE(timesRead("Time", times, {.times = UndatedTimes::TimeOfDay}), "clock 0|1800|3600");
    }

    /// `date -u -d @1747261800` gives 22:30 on 14 May 2025.
    void unixTimesAreDates() {
        QCOMPARE(timesRead("timestamp", {"1747261800", "1747262400"}), "2025-05-14 22:30:00|2025-05-14 22:40:00");
        QCOMPARE(timesRead("epoch_ms", {"1747261800250", "1747261800500"}),
                 "2025-05-14 22:30:00.250|2025-05-14 22:30:00.500");
        QCOMPARE(timesRead("time", {"1747261800", "1747262400"}, {.numberColumns = {"time"}}), "1747261800|1747262400");
        QCOMPARE(timesRead("t (ns)", {"1747261800", "1747262400"}), "1747261800|1747262400");
        QCOMPARE(timesRead("time", {"2025051422", "2025051423"}), "2025051422|2025051423");
    }

    void zoneNamesBridgeTheChangeOfTheClocks() {
        QCOMPARE(timesRead("Time", {"2025-10-26 02:50 CEST", "2025-10-26 02:00 CET"}),
                 "2025-10-26 02:50:00|2025-10-26 03:00:00");
        QCOMPARE(timesRead("Time", {"2025-03-09 01:50 EST", "2025-03-09 03:00 EDT"}),
                 "2025-03-09 01:50:00|2025-03-09 02:00:00");
        const std::vector<std::string> irish{"2025-10-26 01:50 IST", "2025-10-26 01:00 GMT"};
        QVERIFY(imported(logWithTimes("Time", irish)).ambiguities.at(0).isBlocking);
        QCOMPARE(timesRead("Time", irish, {.timeZone = "UTC+1"}), "2025-10-26 01:50:00|2025-10-26 02:00:00");
        QCOMPARE(imported(logWithTimes("Time (UTC-3:30)", {"2025-01-01 00:00"})).columns[0].utcOffset, -12'600);
        CHECK_MENTIONS(refusalOf(logWithTimes("Time", irish), {.timeZone = "Mars"}), "[unknown-choice]", "'Mars'",
                       "UTC+1");
    }

    void driftIsRemovedAndTrueFractionsStay() {
        QCOMPARE(timesRead("Time", {"2025-01-01 00:00:00", "2025-01-01 00:59:59.9995"}),
                 "2025-01-01 00:00:00|2025-01-01 01:00:00");
        QCOMPARE(timesRead("Time", {"2025-01-01 00:00:00", "2025-01-01 00:59:59.98"}),
                 "2025-01-01 00:00:00|2025-01-01 00:59:59.980");
    }
};

RETORT_SUITE(ImportReadingsTest);

} // namespace
} // namespace retort::test

#include "import_readings_test.moc"
