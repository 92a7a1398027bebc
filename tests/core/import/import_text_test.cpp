#include "tests/support/imports.h"

#include <QFile>
#include <QStringEncoder>
#include <QTemporaryDir>

namespace retort::test {
namespace {

std::string encoded(const QString& text, QStringConverter::Encoding encoding) {
    return QByteArray(QStringEncoder(encoding)(text)).toStdString();
}

class ImportTextTest : public QObject {
    Q_OBJECT

private slots:
    void readsUnicodeWhateverTheKeySays() {
        const QString text = "T °C\tμ\r\n1.5\t2\r\n";
        for (const auto encoding : {QStringConverter::Utf8, QStringConverter::Utf16LE, QStringConverter::Utf16BE,
                                    QStringConverter::Utf32LE}) {
            CHECK_READS(encoded(QChar(0xFEFF) + text, encoding), "T °C,μ|1.5,2");
            CHECK_READS(encoded(QChar(0xFEFF) + text, encoding), "T °C,μ|1.5,2", {.encoding = "CP850"});
        }
        CHECK_READS(text.toStdString(), "T °C,μ|1.5,2", {.encoding = "Windows-1252"});
        QVERIFY(imported(text.toStdString()).warnings.empty());
        CHECK_MENTIONS(warningsOf(imported("\uFEFFé,\351a\n1,2\n")), "[invalid-encoding]", "UTF-8");

        const std::string unmarked = encoded("a,b\n1,2\n", QStringConverter::Utf16LE);
        CHECK_MENTIONS(refusalOf(unmarked), "[binary-file]", "encoding = \"UTF-16LE\"");
        CHECK_READS(unmarked, "a,b|1,2", {.encoding = "UTF-16LE"});
    }

    void assumesWindows1252AndSaysSo() {
        const std::string western = "T \260C;\200 per unit\340\n1;2\n";
        CHECK_READS(western, "T °C,€ per unità|1,2");
        CHECK_MENTIONS(warningsOf(imported(western)), "[encoding-assumed]", "Windows-1252");
        QVERIFY(imported(western, {.encoding = "windows-1252"}).warnings.empty());
        CHECK_READS("n,who\n1,Niccol\362", "n,who|1,Niccolò");
    }

    void readsTheEncodingThatIsGiven() {
        CHECK_READS("\304\340\342\353\345\355\350\345;P\n1;2\n", "Давление,P|1,2", {.encoding = "windows-1251"});
        CHECK_READS("T \370C;P\n1;2\n", "T °C,P|1,2", {.encoding = "CP850"});
        CHECK_READS("\x89\xB7\x93\x78;P\n1;2\n", "温度,P|1,2", {.encoding = "Shift_JIS"});
        for (const std::string& encoding : commonEncodings()) {
            CHECK_READS("a,b\n1,2\n", "a,b|1,2", {.encoding = encoding});
        }
        CHECK_MENTIONS(refusalOf("a\n\351\n", {.encoding = "Windows-1525"}), "[unknown-choice]", "'Windows-125", "'?");
    }

    void keepsCharactersWholeAcrossBlocks() {
        const std::string chinese = "n,text\n" + repeated("1,\xCE\xC2\xB6\xC8\n", 150'000);
        QCOMPARE(std::get<Texts>(imported(chinese, {.encoding = "GB18030"}).columns[1].cells), Texts(150'000, "温度"));
        const QString beyond = QChar(0xFEFF) + QString::fromStdString("n,text\n" + repeated("1,𝜇\n", 150'000));
        QCOMPARE(std::get<Texts>(imported(encoded(beyond, QStringConverter::Utf16LE)).columns[1].cells),
                 Texts(150'000, "𝜇"));
    }

    void findsACodePageFarDownTheFile() {
        const Import data = imported("n,who\n" + repeated("1,Ann\n", 60'000) + "2,Niccol\362\n");
        QCOMPARE(data.columns[1].text(60'000), "Niccolò");
    }

    void findsTheSeparator() {
        for (const char* text : {"a,b\n1.5,2\n", "a;b\r1,5;2\r", "a\tb\r\n1,5\t2", "a|b\n1.5|2\n",
                                 "  a    b\n 1.5  2 \n", "sep=;\na;b\n1.5;2\n", "a, b\n1.5, 2\n", "a,b\n\"1,5\",2\n",
                                 "# a b\n1,5 2\n", "| a | b |\n|---|---|\n| 1.5 | 2 |\n", ",a,b,,\n,1.5,2,,\n,,,,\n"}) {
            CHECK_READS(text, "a,b|1.5,2");
        }
        CHECK_READS("a,b\n1,2\n3,4\n", "a,b|1,2|3,4");
        CHECK_READS("Time                 Flow rate\n2025-03-29 20:00:00  Bad Input\n2025-03-29 21:00:00  12\n",
                    "Time,Flow rate|2025-03-29 20:00:00,|2025-03-29 21:00:00,12");
        CHECK_READS("Time x\n2025-03-29 20:00:00 1\n", "Time,x|2025-03-29 20:00:00,1");
    }

    void readsOneColumn() {
        CHECK_READS("Flow rate\n1,5\n\n2\n\n", "Flow rate|1.5||2");
        CHECK_READS("pump\nP 1\nP 2\n", "pump|P 1|P 2");
        const Import open = imported("1,5\n2,25\n");
        QCOMPARE(open.ambiguities.at(0).key, "separator");
        QVERIFY(open.ambiguities.at(0).isBlocking);
        CHECK_READS("1,5\n2,25\n", "Column 1,Column 2|1,5|2,25", {.separator = Separator::Comma});
    }

    void readsQuotes() {
        const Import data = imported("\"a,1\",b\n\"say \"\"hi\"\"\r\nagain\",=\"001\"\n5\" pipe,2\n\"A\" line,3\n",
                                     {.textColumns = {"b"}});
        QCOMPARE(data.columns[0].name, "a,1");
        QCOMPARE(std::get<Texts>(data.columns[0].cells), (Texts{"say \"hi\"\r\nagain", "5\" pipe", "\"A\" line"}));
        QCOMPARE(data.columns[1].text(0), "001");
        CHECK_MENTIONS(warningsOf(imported("a,b\n1,x\n2,\"\n3,\"\n4,y\n")), "row 3", "[stray-quote]");
    }

    void keepsRowsWholeAcrossBlocks() {
        const Import data = imported("n,text\r\n" + repeated("1,\"é\"\"\r\nb\"\r\n", 150'000));
        QCOMPARE(std::get<Texts>(data.columns[1].cells), Texts(150'000, "é\"\r\nb"));
        CHECK_MENTIONS(refusalOf("a,b\r\n" + repeated("1,2\r\n", 150'000) + "1,2,3\r\n"), "[row-width]", ":150002:");
    }

    void readsSpellingsOfNumbers() {
        CHECK_READS("a;b;c;d;e;f\n1.234,5;1 234,5;1\u00A0234,5;1'234,5;\u22121,5;\u00A0+,5\n",
                    "a,b,c,d,e,f|1234.5,1234.5,1234.5,1234.5,-1.5,0.5");
        CHECK_READS("a,b,c,d,e\n1.0D+3,\"1,234,567.5\",1E-2,5.,0.30000000000000004\n",
                    "a,b,c,d,e|1000,1234567.5,0.01,5,0.30000000000000004");
        const Import shares = imported("a,b\n12.5%,1\n7 %,2\n");
        QCOMPARE(tableOf(shares), "a,b|12.5,1|7,2");
        QCOMPARE(shares.columns[0].unit, "%");
    }

    void neverMakesANumberOfABadReading() {
        for (const std::string cell : {"Bad Input", "[-11059] No Good Data", "#VALUE!", "<0.1", "NaN", "inf", "1e999",
                                       "12 kg", "1.2.3", "0x10", "12 34", "--1"}) {
            const Import data = imported("n;x\n1;" + cell + "\n2;5\n3;6\n");
            QCOMPARE(tableOf(data), "n,x|1,|2,5|3,6");
            QCOMPARE(data.discardedCells, 1);
            CHECK_MENTIONS(notesOf(data), cell);
        }
        CHECK_READS("n,x\n" + repeated("1,Guasto\n", 5) + "2,5\n3,6\n", "n,x|1,|1,|1,|1,|1,|2,5|3,6");
    }

    void keepsSentinelsOnlyWhenAsked() {
        const std::string text = "a;b\n2,6;-150\n-200;-200\n-200,0;off\n";
        CHECK_READS(text, "a,b|2.6,-150|,|,");
        CHECK_MENTIONS(warningsOf(imported(text)), "[sentinel]", "3 cells of 'a' and 'b'", "missing = [-200]");
        CHECK_READS(text, "a,b|2.6,-150|-200,-200|-200,", {.notMissing = {"-200"}});
        const Import data = imported(text, {.missing = {"-200", "OFF"}});
        QCOMPARE(tableOf(data), "a,b|2.6,-150|,|,");
        QCOMPARE(data.discardedCells, 4);
        QVERIFY(data.warnings.empty());
    }

    void asksAboutMarksThatNothingSettles() {
        const Import open = imported("a\tb\n1,234\t5\n2,345\t6\n");
        QCOMPARE(open.ambiguities.at(0).key, "decimal");
        QVERIFY(open.ambiguities.at(0).isBlocking);
        CHECK_MENTIONS(toText(open.ambiguities.at(0).question), ":2:", "'1,234'", "decimal = \"comma\"");
        QVERIFY(imported("a;b\n1.234;5\n987;6\n").ambiguities.at(0).isBlocking);

        const Import likely = imported("a\tb\n1.234\t5.000\n");
        QCOMPARE(tableOf(likely), "a,b|1.234,5");
        QVERIFY(!likely.ambiguities.at(0).isBlocking);
        QVERIFY(imported("a,b\n1.234,5\n").ambiguities.empty());
        QVERIFY(imported("a\tb\n1,234\t0,5\n").ambiguities.empty());

        const Import chosen = imported("a\tb\n1,234\t5\n", {.decimal = DecimalMark::Comma});
        QCOMPARE(tableOf(chosen), "a,b|1.234,5");
        QVERIFY(chosen.ambiguities.empty());
    }

    void judgesByTheWholeFile() {
        const Import marks = imported("a\tb\n" + repeated("1.234\t1\n", 50'000) + "1\t2,5\n");
        QCOMPARE(marks.columns[0].text(0), "1234");
        QVERIFY(marks.ambiguities.empty());

        const Import dates = imported("d,x\n" + repeated("01/02/2024,1\n", 50'000) + "01/13/2024,1\n");
        QCOMPARE(dates.columns[0].text(0), "2024-01-02 00:00:00");
        QVERIFY(dates.ambiguities.empty());

        const Import kinds = imported("n,a,b,c\n" + repeated("1,,,Guasto\n", 2000) + repeated("2,x,2024-01-31,5\n", 3));
        QCOMPARE(kinds.columns[1].text(2000), "x");
        QVERIFY(kinds.columns[2].isDate);
        QVERIFY(kinds.columns[3].isQuantity());
    }

    void neverMisreadsACellWithTheOtherMark() {
        const std::string text = "a;b\n1,5;1\n2,5;2\n3.5;3\n";
        CHECK_READS(text, "a,b|1.5,1|2.5,2|,3");
        CHECK_MENTIONS(warningsOf(imported(text)), "[other-convention]", "'3.5' in row 4");
        CHECK_READS("a;b\n1,5;1.5\n1,234;1.234\n", "a,b|1.5,1.5|1.234,1.234");
    }

    void readsSpellingsOfDates() {
        for (const std::string date :
             {"2025-03-29T20:30:00", "2025-03-29 20:30", "2025/03/29 20:30:00.000", "2025-03-29T20:30:00Z",
              "2025-03-29 20:30:00+01:00", "20250329T203000", "29/03/2025 20.30.00", "29.03.2025 20:30",
              "3/29/2025 8:30 PM", "3/29/25 8:30:00\u202Fpm", "29-Mar-25 20:30:00", "29MAR2025:20:30:00",
              "March 29, 2025 8:30 PM", "sab 29 marzo 2025 20.30"}) {
            CHECK_READS("when;x\n" + date + ";1\n", "when,x|2025-03-29 20:30:00,1");
        }
        CHECK_READS("when,x\n1/31/2024 12:15 AM,1\n1/31/2024 12:15 PM,2\n1/31/2024 24:00,3\n2/30/2024 1:00,4\n",
                    "when,x|2024-01-31 00:15:00,1|2024-01-31 12:15:00,2|2024-02-01 00:00:00,3|,4");
        CHECK_READS("when,x\n2025-10-26T02:30:00+02:00,1\n2025-10-26T02:30:00.25+01:00,2\n",
                    "when,x|2025-10-26 02:30:00,1|2025-10-26 03:30:00.250,2");
        CHECK_READS("Date,x\n45745.75,1\n45745.79166667,2\n", "Date,x|2025-03-29 18:00:00,1|2025-03-29 19:00:00,2");
        CHECK_READS("label,x\n31-00:00,1\n", "label,x|31-00:00,1");
    }

    void putsTheEvenOrderOfDatesFirst() {
        const Import days = imported("d,x\n03/01/2024,1\n03/02/2024,2\n03/03/2024,3\n");
        QCOMPARE(days.columns[0].text(0), "2024-03-01 00:00:00");
        const Ambiguity& ambiguity = days.ambiguities.at(0);
        QCOMPARE(ambiguity.key, "dates");
        QVERIFY(!ambiguity.isBlocking);
        QCOMPARE(ambiguity.answers.at(0).value, "month_first");
        QCOMPARE(ambiguity.answers.at(1).label, "Day first: 3 January 2024");
        QCOMPARE(imported("d,x\n01/11/2023,1\n01/12/2023,2\n01/01/2024,3\n").used.dates, DateOrder::DayFirst);
        CHECK_READS("d,x\n24/03/01,1\n", "d,x|2024-03-01 00:00:00,1", {.dates = DateOrder::YearFirst});
    }

    void refusesRowsThatWouldShift() {
        CHECK_MENTIONS(refusalOf("a,b\n1,2\n1,2,5\n3,4\n"), "[row-width]", "plant.csv:3:", "3 cells", "last_row = 2");
        CHECK_MENTIONS(refusalOf("a,b,c\n1,2,3\n4,5,6\n7,8"), ":4:", "[cut-short]", "last_row = 3");
        CHECK_MENTIONS(refusalOf("a,b\n1,2\n3,\"x\n"), ":3:", "[unclosed-quote]");
        CHECK_MENTIONS(refusalOf("a,b\n1,5,2,5\n3,5,4,5\n"), ":2:", "[too-few-names]", "2 names");
        CHECK_MENTIONS(refusalOf("a b c\n1 2 3\n4 6\n7 8 9\n"), ":3:", "[row-width]", "2 cells");
        CHECK_READS("a,b\n1,2\n3,\"x\n", "a,b|1,2", {.lastRow = 2});
        CHECK_MENTIONS(warningsOf(imported("a,b,c\n1,2,3\n4,5\n7,8,9\n")), "[short-row]", "row 3:");
    }

    void refusesWhatIsNoTable() {
        CHECK_MENTIONS(refusalOf(""), "[no-data]", "empty");
        CHECK_MENTIONS(refusalOf("\n \n"), "[no-data]", "plant.csv: ");
        CHECK_MENTIONS(refusalOf("a,b\n"), "[no-data]", "plant.csv:1:");
        CHECK_MENTIONS(refusalOf(repeated("\x01\x02\x7F\x90", 100)), "[binary-file]");
        CHECK_MENTIONS(refusalOf("<html><table>"), "[unsupported]", "HTML");
        CHECK_MENTIONS(refusalOf(DataFile{"absent.csv"}), "[file-error]", "absent.csv", "no such file");
        CHECK_MENTIONS(refusalOf(DataFile{QDir::tempPath().toStdString()}), "[file-error]", "folder");
    }

    void refusesWhatExceedsTheLimits() {
        CHECK_MENTIONS(refusalOf("a,b\n1," + std::string(32'768, 'x') + "\n"), ":2:", "[size-limit]", "32,767 bytes");
        CHECK_MENTIONS(refusalOf(repeated("1,", 20'000) + "1\n"), "[size-limit]", "20,000 columns");
        CHECK_MENTIONS(refusalOf("a\n" + repeated("1\n", 10'000'001)), "[size-limit]", "10,000,000 rows");

        const QTemporaryDir folder;
        QFile file(folder.filePath("huge.csv"));
        QVERIFY(file.open(QIODevice::WriteOnly) && file.resize(2'000'000'001));
        CHECK_MENTIONS(refusalOf(DataFile{file.fileName().toStdString()}), "[size-limit]", "2,000,000,000 bytes");
    }

    void readsAFileWithProgressAndCanBeCancelled() {
        const QTemporaryDir folder;
        QFile file(folder.filePath("données 1.TXT"));
        QVERIFY(file.open(QIODevice::WriteOnly));
        file.write(("a,b\n" + repeated("1,2\n", 200'000)).c_str());
        file.close();
        const DataFile data{file.fileName().toStdString()};
        std::vector<double> shares;
        Monitor monitor{.reportProgress = [&shares](double share) { shares.push_back(share); }};
        QCOMPARE(importData(data, {}, monitor).columns[1].size(), 200'000);
        QVERIFY(shares.size() > 3 && std::ranges::is_sorted(shares) && shares.back() == 1);

        shares.clear();
        monitor.isCancelled = [&shares] { return shares.size() > 1; };
        QVERIFY_THROWS_EXCEPTION(Cancelled, importData(data, {}, monitor));
    }

    void showsAnExcerptOfWhatCannotBeRead() {
        const FileExcerpt excerpt =
            excerptOf(pasted("T \260C,b\r\n\r\n1,\"2\n" + repeated(std::string(900, 'x') + "\n", 50)), {});
        QCOMPARE(excerpt.rows.size(), 40U);
        QCOMPARE(excerpt.rows[0], "T °C,b");
        QCOMPARE(excerpt.rows[2], "1,\"2");
        QVERIFY(excerpt.rows[3].size() < 500);
        QVERIFY(excerptOf({"no such file.csv"}, {}).rows.empty());
    }
};

RETORT_SUITE(ImportTextTest);

} // namespace
} // namespace retort::test

#include "import_text_test.moc"
