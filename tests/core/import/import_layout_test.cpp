#include "support/basics.h"
#include "tests/support/imports.h"

namespace retort::test {
namespace {

/// Replaces @1, @2 and @3 by dates with that hour.
std::string dated(const char* text) {
    QString result = text;
    for (const QString hour : {"1", "2", "3"}) {
        result.replace("@" + hour, "2025-10-26 0" + hour + ":00:00");
    }
    return result.toStdString();
}

class ImportLayoutTest : public QObject {
    Q_OBJECT

private slots:
    void skipsWhatStandsAroundTheTable() {
        for (const char* text :
             {"Unit 3 export\n\na,b,c\n1,2,3\n4,5,6\n", "Site,Plant 3,\nRows,2,\na,b,c\n1,2,3\n4,5,6\n",
              "# run 4\n# by hand\na,b,c\n1,2,3\n# pause, 5 min\n4,5,6\n", "a,b,c\n-,-,-\n1,2,3\n\n4,5,6\n",
              "a,b,c\n1,2,3\na,b,c\n4,5,6\nTotal,7,9\nEnd of report\n", "Feed,,Product\na,b,c\n1,2,3\n4,5,6\n",
              "```csv\na,b,c\n1,2,3\n4,5,6\n```\n"}) {
            CHECK_READS(text, "a,b,c|1,2,3|4,5,6");
        }
        CHECK_MENTIONS(notesOf(imported("Title\na,b\n1,2\na,b\n3,4\nSum,6\n")), ": row 1.", "headings (row 4)",
                       "totals (row 6)");
        CHECK_MENTIONS(refusalOf("a,b\n1,2\n3,4\n5,6\n\nb,a\n7,8\n"), ":6:", "[second-table]", "header_row = 6");
    }

    void tellsTotalsFromAStreamOfThatName() {
        const std::string streams = "name,flow,sigma\nF1,1,1\nF2,2,1\nF3,4,1\n";
        QCOMPARE(imported(streams + "Total,7,3\n").columns[0].size(), 3);
        QCOMPARE(imported(streams + "Total,7,3\n", {.lastRow = 5}).columns[0].size(), 4);
        const Import measured = imported(streams + "Total,7.2,1\n");
        QCOMPARE(measured.columns[0].size(), 4);
        CHECK_MENTIONS(warningsOf(measured), "[summary-kept]", "last_row = 4");
    }

    void keepsAMeterNamedTotal() {
        for (const char* text : {"name,value,sigma\nF1,10.2,0.5\nF2,20.1,0.5\nF3,30.5,0.5\ntotal,60.8,0.5\n",
                                 "name,value\nF1,10.2\nF2,20.1\nF3,30.5\ntotal,60.85\n",
                                 "name,value\nF1,10.2\nF2,20.1\nF3,30.5\ntotal,30.5\n"}) {
            QCOMPARE(imported(text).columns[0].size(), 4);
        }
        CHECK_READS(dated("Tag,Time,Value\nA,@1,1\nA,@2,2\nA,@3,4\ntotal,@3,7\n"),
                    dated("Time,A,total|@1,1,|@2,2,|@3,4,7"));
        QCOMPARE(imported("name,tonnes,T\nF1,10.2,50\nF2,20.1,51\nF3,30.5,55\nTotal,60.8,52\n").columns[0].size(), 3);
    }

    void skipsTotalsWithoutADate() {
        const std::string days = dated("Date,tonnes,T\n@1,80,50\n@2,81,51\n@3,85,55\n");
        for (const char* totals : {",246,52\n", ",246,52.1\n", ",246,\n,82,52\n", ",82,52\n"}) {
            const Import data = imported(days + totals);
            QCOMPARE(tableOf(data), dated("Date,tonnes,T|@1,80,50|@2,81,51|@3,85,55"));
            CHECK_MENTIONS(warningsOf(data), "[summary-skipped]");
        }
        QCOMPARE(imported(days + ",83,52\n").columns[0].size(), 4);
        QCOMPARE(imported(dated("Shift,Date,tonnes\nA,@1,80\nB,@2,81\nA,@3,85\n,,246\n")).columns[0].size(), 3);
        QCOMPARE(imported("t,tonnes,T\n0,80,50\n1,81,51\n2,85,55\n,246,52\n").columns[0].size(), 3);
    }

    void readsNamesThatLeaveOutTheRowLabels() {
        for (const char* text : {"\"a\"\t\"b\"\n\"7\"\t1.5\t2\n\"3\"\t3\t4\n", "\"a\" \"b\"\n\"7\" 1.5 2\n\"3\" 3 4\n",
                                 "\"a\",\"b\"\n\"7\",1.5,2\n\"3\",3,4\n", "\"a\";\"b\"\n\"7\";1,5;2\n\"3\";3;4\n"}) {
            CHECK_READS(text, "Column 1,a,b|7,1.5,2|3,3,4");
        }
        CHECK_READS("\"x\"\n\"1\" 1.5\n\"2\" 2.5\n", "Column 1,x|1,1.5|2,2.5");

        const std::string unquoted = "a\tb\n1\t5\t6\n2\t7\t8\n";
        for (const std::string& text :
             {unquoted, "Rows\t2\n\n" + unquoted + "End\n", std::string("a\tb\t\n1\t5\t6\t\n2\t7\t8\t\n")}) {
            CHECK_READS(text, "Column 1,a,b|1,5,6|2,7,8");
        }
        CHECK_MENTIONS(warningsOf(imported(unquoted)), "[row-labels-assumed]", "header_row = 1");
        CHECK_READS(unquoted, "a,b,Column 3|1,5,6|2,7,8", {.headerRow = 1});
        for (const char* text : {"a,b\n1,5,6\n2,7,8\n", "t\tb\n1\t5\t6\n2\t7\t8\n", "name\tb\nF1\t5\t6\nF2\t7\t8\n"}) {
            CHECK_MENTIONS(refusalOf(text), "[too-few-names]", "2 names");
        }
    }

    void namesEveryColumn() {
        CHECK_READS("a,a,,Flow (kg/h) ,a (2)\n1,2,3,4,5\n", "a,a (3),Column 3,Flow (kg/h),a (2)|1,2,3,4,5");
        CHECK_READS("t,400,402\n0,1,2\n1,3,4\n", "t,400,402|0,1,2|1,3,4");
        CHECK_READS("1.5,Bad\n2,3\n", "Column 1,Column 2|1.5,|2,3");
        CHECK_MENTIONS(imported("1.5,2\n2,3\n").ambiguities.at(0).question.message, "header_row = 1");
    }

    void takesNoGradeForAUnit() {
        const Import graded = imported("batch,grade,yield\nB1,A,91.2\nB2,B,n.d.\nB3,A,92.4\nB4,1,90\n");
        QVERIFY(graded.used.firstRow == 2 && graded.columns.at(2).text(0) == "91.2");
        CHECK_MENTIONS(warningsOf(imported("a,b,c\nkg,m,2.5\n1,2,3\n4,5,6\n")), "[data-in-headings]", "row 2:");
        CHECK_MENTIONS(warningsOf(imported("id,x,y\nrun one,off,off\nrun two,1,2\nrun three,3,4\n")),
                       "[data-in-headings]", "row 2:");
    }

    void warnsOfPercentsAmongPlainNumbers() {
        const Import data = imported("a,b\n0.1,1%\n5%,2%\n");
        CHECK_MENTIONS(warningsOf(data), "[mixed-percents]", "'a'");
        QVERIFY(data.columns[0].with({}).hasMixedPercents && !data.columns[1].hasMixedPercents);
    }

    void findsHeadingRowsInAnyOrder() {
        for (std::vector<std::string> rows :
             {std::vector<std::string>{",Reactor top,Feed", ",degC,kg/h", ",TI101.PV,FI204.PV"},
              {"Description,Reactor top,Feed", "Tag,TI101.PV,FI204.PV", "Units,degC,kg/h"},
              {",Reactor top,Feed", ",[degC],[kg/h]", "Time,TI101.PV,FI204.PV"}}) {
            std::ranges::sort(rows);
            do {
                const Import data =
                    imported("Export\n" + joined(rows, "\n") + dated("\n@1,Shutdown,Scan Off\n@2,1,2\n"));
                QCOMPARE(tableOf(data), dated("Time,TI101.PV,FI204.PV|@1,,|@2,1,2"));
                QCOMPARE(data.columns[1].unit, "degC");
                QCOMPARE(data.columns[1].description, "Reactor top");
            } while (std::ranges::next_permutation(rows).found);
        }
    }

    void followsTheRowsThatAreGiven() {
        const std::string text = "x,y\n10,20\n30,40\n1,2\n3,4\n5,6\n";
        CHECK_READS(text, "10,20|1,2|3,4", {.headerRow = 2, .unitRow = 3, .lastRow = 5});
        CHECK_READS(text, "x,y|5,6", {.firstRow = 6});
        CHECK_READS("a,b\n" + repeated("1,2\n", 5000) + "3,4\n", "a,b|3,4", {.firstRow = 5002});
        CHECK_READS(text, "Column 1,Column 2|5,6", {.headerRow = 0, .firstRow = 6});
        CHECK_MENTIONS(refusalOf(text, {.headerRow = 9}), "[out-of-range]", "header_row = 9");
        CHECK_MENTIONS(refusalOf(text, {.headerRow = 2, .firstRow = 2}), "[conflicting-options]", "first_row = 2",
                       " 3 ");
        CHECK_MENTIONS(refusalOf("Time,Flow\n1,2\n", {.timeColumn = "Tiem"}), "[unknown-column]", "time_column",
                       "'Time'?");
    }

    void addsClocksToDates() {
        const std::string text = "Data;Ora;x\n29/03/2025;18.00.00;1\n29/03/2025;24.00.00;2\n";
        const std::string table = "Data,x|2025-03-29 18:00:00,1|2025-03-30 00:00:00,2";
        CHECK_READS(text, table);
        CHECK_READS("Data;Ora;x\n29/03/2025;18.00;1\n30/03/2025;0.00;2\n", table);
        CHECK_READS("Data;h;x\n29/03/2025;18;1\n30/03/2025;0;2\n", table, {.clockColumn = "h"});
        CHECK_READS("Data;Ora;x\n29.03.2025;10.15.00;1\n", "Data,x|2025-03-29 10:15:00,1");
        CHECK_READS("Date,Duration\n2025-03-29,01:30\n", "Date,Duration|2025-03-29 00:00:00,5400");
        QCOMPARE(imported(text).fileColumns, (Texts{"Data", "Ora", "x"}));
        QCOMPARE(imported(text, {.clockColumn = "none"}).columns.size(), 3U);
    }

    void findsElapsedTime() {
        QCOMPARE(imported("t,Tc,T\n0,305,385\n0.5,305,386\n").timeColumn, 0);
        QCOMPARE(imported("x,Tempo (min)\n5,0\n4,1\n").timeColumn, 1);
        QCOMPARE(imported("T,x\n300,1\n310,2\n").timeColumn, -1);
        QCOMPARE(imported("time,x\n5,1\n4,2\n").timeColumn, -1);
    }

    void keepsTheOrderOfWideRows() {
        const Import data = imported(dated("Time,x\n@2,1\n@2,2\n@1,3\n,4\n@3,5\n"));
        QCOMPARE(tableOf(data), dated("Time,x|@2,1|@2,2|@1,3|,4|@3,5"));
        CHECK_MENTIONS(withKinds(data.warnings.at(0)), "[missing-time]", "row 5");
        CHECK_MENTIONS(withKinds(data.warnings.at(1)), "[repeated-time]", "row 3");
        CHECK_MENTIONS(withKinds(data.warnings.at(2)), "[time-goes-back]", "row 4");
    }

    void mergesTheTimesOfEachTag() {
        const std::string table = dated("Time,TI1,FI2|@1,1,|@2,,5|@3,2,6");
        CHECK_READS(dated("Time,TI1,Time,FI2\n@1,1,@2,5\n@3,2,@3,6\n"), table);
        CHECK_READS(dated("TI1,,,FI2,\nTime,Value,,Time,Value\n@1,1,,@2,5\n@3,2,,@3,6\n"), table);
        CHECK_READS(dated("Filled,x,Emptied,y\n@1,1,@2,5\n"), dated("Filled,x,Emptied,y|@1,1,@2,5"));
    }

    void appliesTheQualityOfEachTag() {
        const std::string table = dated("Time,TI1,FI2|@1,,3|@2,2,");
        const std::string text = dated("Time,TI1,FI2,TI1 Quality,FI2.Q\n@1,0,3,Bad,192\n@2,2,0,Good,24\n");
        CHECK_READS(text, table);
        CHECK_READS(dated("Time,TI1,Status,FI2,Status\n@1,0,Bad,3,Good\n@2,2,Good,0,Uncertain\n"), table);
        CHECK_READS(dated(",TI1,TI1,FI2,FI2\nTime,Value,Quality,Value,Quality\n@1,0,Bad,3,Good\n@2,2,Good,0,Bad\n"),
                    table);
        QCOMPARE(imported(text).discardedCells, 2);
        QCOMPARE(imported(text, {.qualityColumn = "none"}).columns.size(), 5U);

        const std::string graded = dated("Time,a,b,Quality\n@1,1,2,Bad\n@2,3,4,Good\n");
        CHECK_MENTIONS(warningsOf(imported(graded)), "[quality-not-applied]", "'Quality'");
        CHECK_READS(graded, dated("Time,a,b|@1,,|@2,3,4"), {.qualityColumn = "Quality"});
        CHECK_READS(dated("Time,P1,P1 status\n@1,5,FALSE\n"), dated("Time,P1,P1 status|@1,5,no"));
    }

    void takesNoStateOfAMachineForAQuality() {
        CHECK_READS(dated("Time,x,Status\n@1,9,Fault\n@2,2,Normal\n@3,3,Normal"),
                    dated("Time,x,Status|@1,9,Fault|@2,2,Normal|@3,3,Normal"));
        CHECK_READS(dated("Time,P1,P1 status\n@1,9,Shutdown\n@2,2,OK\n@3,3,Running"),
                    dated("Time,P1,P1 status|@1,9,Shutdown|@2,2,OK|@3,3,Running"));
        CHECK_READS(dated("Tag,Time,Value,Status\nx,@1,9,Fault\nx,@2,2,Normal\n"), dated("Time,x|@1,9|@2,2"));

        const std::string filtered = dated("Time,x|@1,|@2,2");
        CHECK_READS(dated("Time,x,Quality\n@1,9,Fault\n@2,2,Normal\n"), filtered);
        CHECK_READS(dated("Time,x,Status\n@1,9,Bad\n@2,2,Normal\n"), filtered);
        CHECK_READS(dated("Time,x,Status\n@1,9,Comm Fail\n@2,2,OK\n"), filtered);
        CHECK_READS(dated("Time,x,Status\n@1,9,Fault\n@2,2,Normal\n"), filtered, {.goodQuality = {"Normal"}});
    }

    void pivotsTheLongLayout() {
        const std::string table = dated("Time,B,A|@1,1,|@2,,4|@3,2,");
        CHECK_READS(dated("Name,Time,Value,Quality\nB,@3,2,Good\nB,@1,1,Good\nA,@2,4,good\nA,@3,0,Bad\n"), table);
        CHECK_READS(dated("B,@1,1,192\nA,@2,4,216\nB,@3,2,192\nA,@3,0,0\n"), table);
        CHECK_READS(dated("Time,k,u,v\n@1,B,9,1\n@2,A,9,4\n@3,B,9,2\n"), table, {.tagColumn = "k", .valueColumn = "v"});

        const Import data = imported("Tag,t,Value,Units,Description\nA,0,1,bar,Drum\nA,1,2,kPa,Drum\nB,0,3,K,\n");
        QCOMPARE(tableOf(data), "t,A,B|0,1,3|1,0.02,");
        QCOMPARE(data.columns[1].unit, "bar");
        QCOMPARE(data.columns[1].description, "Drum");
        QVERIFY(data.columns[1].hadSeveralUnits && !data.columns[2].hadSeveralUnits);
    }

    void saysWhenQualitiesAreUnknown() {
        const std::string text = dated("Tag,Time,Value,Quality\nA,@1,1,0\nA,@2,2,1\n");
        CHECK_READS(text, dated("Time,A|@1,1|@2,2"));
        CHECK_MENTIONS(warningsOf(imported(text)), "[unknown-quality]", "good_quality");
        CHECK_READS(text, dated("Time,A|@1,1|@2,"), {.goodQuality = {"0"}});
    }

    void keepsRepeatedReadings() {
        const Import data = imported(dated("Tag,Time,Value\nA,@1,1\nA,@2,2\nA,@2,3\nB,@2,4\nB,,5\n"));
        QCOMPARE(tableOf(data), dated("Time,A,B|@1,1,|@2,2,4|@2,3,"));
        CHECK_MENTIONS(warningsOf(data), "[repeated-time]", dated("'A' at @2"), "[missing-time]", "1 reading ");
    }

    void readsLaboratoryResultsAtTheTimeOfSampling() {
        const std::string text = dated("Sample ID,Sample point,Analysed,Sampled,Analysis,Result\n"
                                       "S1,Feed,@3,@1,S,<0.1\nS2,Top,@3,@1,S,0.3\nS3,Feed,@3,@2,S,0.4\n");
        CHECK_READS(text, dated("Sampled,Feed S,Top S|@1,,0.3|@2,0.4,"));
        QCOMPARE(imported(text).discardedCells, 1);
        CHECK_MENTIONS(warningsOf(imported(text)), "[detection-limit]", "'<0.1' in row 2");
    }

    void leavesOtherTablesAsTheyAre() {
        CHECK_READS("name,value,sigma\nF1,1,2\nF1,3,4", "name,value,sigma|F1,1,2|F1,3,4");
        CHECK_READS("repetition,sample,a\n1,1,5\n1,2,6\n2,1,7", "repetition,sample,a|1,1,5|1,2,6|2,1,7");
        CHECK_READS(dated("Time,Grade,T\n@1,A,1\n@2,A,2\n@3,B,3"), dated("Time,Grade,T|@1,A,1|@2,A,2|@3,B,3"));
        QCOMPARE(imported(dated("Tag,Time,Value\nA,@1,1\nA,@2,2\n"), {.layout = Layout::Wide}).columns[0].name, "Tag");
        CHECK_MENTIONS(refusalOf("name,value\nA,1\n", {.layout = Layout::Long}), "[missing-option]", "time_column");
    }

    void refusesALongFileThatPivotsTooLarge() {
        std::string text = "Tag,t,Value\n";
        for (int i = 0; i < 30'000; ++i) {
            text += "T" + std::to_string(i % 10'000) + "," + std::to_string(i) + ",1\n";
        }
        CHECK_MENTIONS(refusalOf(text), "[size-limit]", "200,000,000 cells");
    }

    void saysLittleAboutManyColumns() {
        std::string names = "n";
        for (int i = 0; i < 5000; ++i) {
            names += ",x" + std::to_string(i);
        }
        const Import data = imported(names + "\n1" + repeated(",-999", 5000) + "\n2" + repeated(",oops", 5000) + "\n");
        QCOMPARE(data.discardedCells, 10'000);
        QVERIFY(notesOf(data).size() + warningsOf(data).size() < 1000);
    }

    void readsItsOwnCsv() {
        for (const Table& table :
             {Table{"",
                    {{"-x", "", Numbers{1.234, notANumber, -1e-300}},
                     {"stable", "", Flags{true, false, true}},
                     {"kind", "", Texts{"=1+1", "a;\"b\"", ""}}}},
              Table{"", {{"a", "", Numbers{1, notANumber, 2}}, {"b", "", Numbers{3, notANumber, 4}}}}}) {
            const Import data = imported(toCsv(table));
            QCOMPARE(toCsv({"", data.columns}), toCsv(table));
            QCOMPARE(data.columns[0].name, table.columns[0].name);
            QCOMPARE(data.columns[1].cells.index(), table.columns[1].cells.index());
            QVERIFY(data.ambiguities.empty() && data.warnings.empty());
        }
    }
};

RETORT_SUITE(ImportLayoutTest);

} // namespace
} // namespace retort::test

#include "import_layout_test.moc"
