#include "support/basics.h"
#include "tests/support/imports.h"
#include "tests/support/size_limit.h"

#include <QFile>
#include <QTemporaryDir>
#include <zip.h>

namespace retort::test {
namespace {

using Parts = std::map<std::string, std::string>;

std::string zipped(const Parts& parts, const char* password = nullptr) {
    const QTemporaryDir folder;
    QFile file(folder.filePath("book.zip"));
    zip_t* archive = zip_open(qPrintable(file.fileName()), ZIP_CREATE, nullptr);
    for (const auto& [name, text] : parts) {
        const zip_int64_t index =
            zip_file_add(archive, name.c_str(), zip_source_buffer(archive, text.data(), text.size(), 0), 0);
        if (password != nullptr) {
            zip_file_set_encryption(archive, index, ZIP_EM_AES_128, password);
        }
    }
    zip_close(archive);
    return file.open(QIODevice::ReadOnly) ? file.readAll().toStdString() : "";
}

struct SheetXml {
    std::string rows;
    std::string attributes = "name='Data'";
    std::vector<std::string> merged;
};

/// Cell styles 1 to 4 are a built-in date, a custom one, a time of day, and a number with a unit. Styles 5 to 8 are a
/// built-in percentage, a custom one, a literal percent sign, and elapsed hours.
Parts partsOf(const std::vector<SheetXml>& sheets, const std::string& properties = "") {
    Parts parts{{"xl/styles.xml",
                 "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[$-410]dd\\/mm\\/yy hh:mm'/>"
                 "<numFmt numFmtId='165' formatCode='[Red]0.0 &quot;days&quot;'/>"
                 "<numFmt numFmtId='166' formatCode='0.0\\ %'/><numFmt numFmtId='167' formatCode='0&quot;%&quot;'/>"
                 "<numFmt numFmtId='168' formatCode='[h]:mm'/></numFmts>"
                 "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf numFmtId='0'/>"
                 "<xf numFmtId='14'/><xf numFmtId='164'/><xf numFmtId='20'/><xf numFmtId='165'/>"
                 "<xf numFmtId='9'/><xf numFmtId='166'/><xf numFmtId='167'/><xf numFmtId='168'/>"
                 "</cellXfs></styleSheet>"},
                {"xl/texts.xml", "<sst><si><t>when</t></si><si><r><t>Flow </t></r><r><rPr/><t>rate</t></r>"
                                 "<rPh><t>guide</t></rPh></si></sst>"}};
    std::string relations = "<Relationship Id='s' Type='a/styles' Target='styles.xml'/>"
                            "<Relationship Id='t' Type='a/sharedStrings' Target='/xl/texts.xml'/>";
    std::string listing;
    for (const SheetXml& sheet : sheets) {
        const std::string id = "sheet" + std::to_string(parts.size());
        std::string& xml = parts["xl/" + id] = "<worksheet><sheetData>" + sheet.rows + "</sheetData><mergeCells>";
        for (const std::string& range : sheet.merged) {
            xml.append("<mergeCell ref='").append(range).append("'/>");
        }
        xml += "</mergeCells></worksheet>";
        relations += QString("<Relationship Id='%1' Type='a/worksheet' Target='%1'/>").arg(id.c_str()).toStdString();
        listing += "<sheet r:id='" + id + "' " + sheet.attributes + "/>";
    }
    parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + relations + "</Relationships>";
    parts["xl/workbook.xml"] = "<workbook xmlns:r='r'>" + properties + "<sheets>" + listing + "</sheets></workbook>";
    return parts;
}

std::string bookOf(const std::string& rows) {
    return zipped(partsOf({{rows}}));
}

std::string text(const std::string& content) {
    return "<c t='inlineStr'><is><t>" + content + "</t></is></c>";
}

std::string number(const std::string& value, int style = 0) {
    return "<c s='" + std::to_string(style) + "'><v>" + value + "</v></c>";
}

std::string row(const std::string& cells) {
    return "<row>" + cells + "</row>";
}

/// A sheet from lines of cells between commas, with merged ranges such as "B1:C1".
std::string mergedBook(const QString& lines, std::vector<std::string> ranges) {
    std::string rows;
    for (const QString& line : lines.split('|')) {
        std::string cells;
        for (const QString& cell : line.split(',')) {
            cells += parseNumber(cell.toStdString()) ? number(cell.toStdString()) : text(cell.toStdString());
        }
        rows += row(cells);
    }
    return zipped(partsOf({{.rows = rows, .merged = std::move(ranges)}}));
}

class ImportWorkbookTest : public QObject {
    Q_OBJECT

private slots:
    void readsEveryKindOfCell() {
        const std::string names = row("<c t='s'><v>0</v></c><c t='s'><v>1</v></c>" + text("on") + text("note"));
        const std::string book = bookOf(
            names + row(number("45745.75", 2) + number("1.234", 4) + "<c t='b'><v>1</v></c>" + text("a_x000A_b")) +
            row(number("45746", 1) +
                "<c t='e'><v>#DIV/0!</v></c><c t='b'><v>0</v></c><c t='str'><f>A1</f><v>c</v></c>") +
            row("<c t='d'><v>2025-03-31T00:00:00</v></c><c><f>1+1</f><v>2</v></c><c t='b'><v>0</v></c>") +
            row(number("45748", 1) + text("2,5") + "<c t='b'><v>1</v></c>"));
        CHECK_READS(book, "when,Flow rate,on,note|2025-03-29 18:00:00,1.234,yes,\"a|b\"|2025-03-30 00:00:00,,no,c|"
                          "2025-03-31 00:00:00,2,no,|2025-04-01 00:00:00,2.5,yes,");
        QVERIFY(imported(book).ambiguities.empty());
        CHECK_MENTIONS(warningsOf(imported(bookOf(row(text("x")) + row(number("1")) + row("<c><f>A2</f></c>")))),
                       "[uncalculated-formulas]");
    }

    void readsBothDateSystemsAndClocks() {
        const std::string names = row(text("Date") + text("Time"));
        const std::string table = "Date|2025-03-29 18:00:00";
        CHECK_READS(bookOf(names + row(number("45745", 1) + number("0.75", 3))), table);
        CHECK_READS(
            zipped(partsOf({{names + row(number("44283", 1) + number("0.75", 3))}}, "<workbookPr date1904='1'/>")),
            table);
    }

    void bareDayNumbersCountFrom1904WhereTheWorkbookDoes() {
        const std::string rows = row(text("Date") + text("x")) + row(number("44283.75") + number("1"));
        CHECK_READS(zipped(partsOf({{rows}}, "<workbookPr date1904='1'/>")), "Date,x|2025-03-29 18:00:00,1");
        CHECK_READS(bookOf(rows), "Date,x|2021-03-28 18:00:00,1");
    }

    void theElapsedFormatIsAStopwatchsAndTheClockFormatIsNot() {
        const auto timesIn = [](int style, const char* last) {
            return imported(bookOf(row(text("Time") + text("x")) + row(number("0.375", style) + number("1")) +
                                   row(number(last, style) + number("2"))))
                .columns[0];
        };
        QVERIFY(timesIn(3, "0.5").isTimeOfDay && !timesIn(8, "0.5").isTimeOfDay);
        QCOMPARE(timesIn(8, "500.5").numbers()->back(), 500.5 * 86'400);
    }

    void aMergedHeadingHoldsForAllItsColumns() {
        CHECK_READS(mergedBook("Time,Reactor 1,,Reactor 2|,T,P,T,P|0,1,2,3,4", {"A1:A2", "B1:C1", "D1:E1"}),
                    "Time,Reactor 1 T,Reactor 1 P,Reactor 2 T,Reactor 2 P|0,1,2,3,4");
        const std::string titled = mergedBook("Report|Batch,Feed,,Top|,F,T,F,T|,kg/h,°C,kg/h,°C|7,1,2,3,4",
                                              {"A1:E1", "A2:A4", "B2:C2", "D2:E2"});
        CHECK_READS(titled, "Batch,Feed F,Feed T,Top F,Top T|7,1,2,3,4");
        QCOMPARE(imported(titled).columns[0].unit, "");
        QCOMPARE(imported(titled).columns[4].unit, "°C");

        CHECK_READS(mergedBook("t,A,,B|,T (°C),F (t/h),T (°C),F (t/h)|0,1,2,3,4", {"A1:A2", "B1:C1", "D1:E1"}),
                    "t,A T (°C),A F (t/h),B T (°C),B F (t/h)|0,1,2,3,4");
        CHECK_READS(mergedBook("t,Probe,|,1,2|0,5,6|1,7,8", {"A1:A2", "B1:C1"}), "t,Probe 1,Probe 2|0,5,6|1,7,8");
        CHECK_READS(mergedBook("t,Inlet|h,°C,K|0,1,274", {"B1:C1"}), "t,Inlet,Inlet (2)|0,1,274");

        const Import distinct = imported(mergedBook(",Drum,|t,TI1,TI2|h,°C,|0,1,2", {"B1:C1", "B3:C3"}));
        QCOMPARE(tableOf(distinct), "t,TI1,TI2|0,1,2");
        QCOMPARE(distinct.columns[2].description, "Drum");
        QCOMPARE(distinct.columns[2].unit, "°C");
        CHECK_READS(mergedBook("t,Flow,,x|0,1,,2|1,3,,4", {"B1:C1", "B2:C2", "B3:C3"}), "t,Flow,x|0,1,2|1,3,4");
    }

    void aMergedLabelHoldsForItsRowsAndAMergedReadingForOne() {
        CHECK_READS(mergedBook("Batch,Grade,x,Lab,y|7,fine,1,9.5,5|,,2,9.5,6|8,coarse,3|,,4,8.5,7",
                               {"A2:A3", "B2:B3", "D2:D3", "A4:A5", "C4:E4"}),
                    "Batch,Grade,x,Lab,y|7,fine,1,9.5,5|7,fine,2,,6|8,coarse,3,,|8,,4,8.5,7");
        CHECK_READS(mergedBook("Date,Time,x|2025-03-29,06:00,1|,14:00,2|,Total,3", {"A2:A4"}),
                    "Date,x|2025-03-29 06:00:00,1|2025-03-29 14:00:00,2");

        std::vector<std::string> pairs;
        for (int first = 2; first < 6002; first += 2) {
            pairs.push_back("A" + std::to_string(first) + ":A" + std::to_string(first + 1));
        }
        const Import many = imported(mergedBook("Grade,x" + QString("|fine,1|,2").repeated(3000), pairs));
        QCOMPARE(std::get<Texts>(many.columns[0].cells), Texts(6000, "fine"));
    }

    void takesNoPlaceholderOfAFormulaForAReading() {
        const auto formula = [](const std::string& result) { return "<c><f>A2</f><v>" + result + "</v></c>"; };
        const std::string rows = row(text("n") + text("open") + text("done")) +
                                 row(number("0") + formula("0") + formula("0")) +
                                 row(number("1") + formula("0") + formula("5"));
        const Import data = imported(zipped(partsOf({{rows}}, "<calcPr fullCalcOnLoad='1'/>")));
        QCOMPARE(tableOf(data), "n,open,done|0,,0|1,,5");
        CHECK_MENTIONS(warningsOf(data), "[uncalculated-formulas]");
        CHECK_READS(bookOf(rows), "n,open,done|0,0,0|1,0,5");
    }

    void readsPercentagesAndDurationsAsTheyAreShown() {
        const std::string book = bookOf(row(text("a") + text("b") + text("c")) +
                                        row(number("0.07", 5) + number("-1.25E-7", 6) + number("81", 7)));
        CHECK_READS(book, "a,b,c|7,-1.25e-5,81");
        for (const Column& column : imported(book).columns) {
            QCOMPARE(column.unit, "%");
        }
        QCOMPARE(excerptOf(pasted(bookOf(row(number("404.1875", 8) + number("-0.0625", 8)))), {}).rows,
                 Texts{"9700:30:00\t-1:30:00"});
    }

    void readsTheLoosePackagesOfOtherPrograms() {
        Parts parts;
        for (const auto& [name, xml] :
             partsOf({{row(text("a") + text("b")) +
                       "<row r='2'><c r='b2'><v>2</v></c></row><row r='2'><c r='a2'>"
                       "<v>1</v></c></row>" +
                       repeated("<row r='3'><c r='B3'><v>4</v></c><c r='A3'><v>3</v></c></row>", 2)}})) {
            parts[QString::fromStdString(name).replace('/', '\\').toUpper().toStdString()] = xml;
        }
        CHECK_READS(zipped(parts), "a,b|1,2|3,4");
        CHECK_MENTIONS(refusalOf(bookOf("<row r='3'/><row r='2'/>")), "[damaged-file]", "1,048,576");
    }

    void readsSparseCellsUnderAPrefix() {
        Parts parts = partsOf({{""}});
        parts["xl/sheet2"] = "<x:worksheet xmlns:x='x'><x:sheetData><x:row r='3'><x:c r='C3' t='s'><x:v>0</x:v></x:c>"
                             "<x:c r='XFD3' t='s'><x:v>1</x:v></x:c></x:row><x:row r='4'><x:c r='C4'><x:v>1</x:v></x:c>"
                             "</x:row><x:row r='1048576'><x:c r='XFD1048576'><x:v>2</x:v></x:c></x:row></x:sheetData>"
                             "</x:worksheet>";
        CHECK_READS(zipped(parts), "when,Flow rate|1,|,2");
    }

    void choosesTheFirstVisibleSheetWithData() {
        const auto table = [](const std::string& value) { return row(text("x")) + repeated(row(number(value)), 3); };
        const std::string book = zipped(partsOf({{table("1"), "name='Old' state='hidden'"},
                                                 {row(text("Revision") + number("2")), "name='Notes'"},
                                                 {table("3"), "name='March'"},
                                                 {table("4"), "name='April'"}}));
        CHECK_READS(book, "x|3|3|3");
        QCOMPARE(imported(book).used.sheet, "March");
        CHECK_MENTIONS(notesOf(imported(book)), "'March'", "'April'");
        CHECK_READS(book, "x|1|1|1", {.sheet = "Old"});
        CHECK_MENTIONS(refusalOf(book, {.sheet = "Aprl"}), "[unknown-name]", "'Aprl'", "'April'?");
        const FileExcerpt excerpt = excerptOf(pasted(book), {.sheet = "Notes"});
        QCOMPARE(excerpt.sheets, (Texts{"Old", "Notes", "March", "April"}));
        QCOMPARE(excerpt.rows, Texts{"Revision\t2"});
    }

    void refusesOtherFormatsAndDamage() {
        const std::string rows = row(text("x")) + row(number("1"));
        CHECK_MENTIONS(refusalOf("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"), "[unsupported]", ".xls", "encrypted");
        CHECK_MENTIONS(refusalOf(zipped({{"content.xml", "<a/>"}})), "[unsupported]", ".ods");
        CHECK_MENTIONS(refusalOf(zipped({{"a.csv", "1"}})), "[unsupported]", "ZIP");
        CHECK_MENTIONS(refusalOf(zipped(partsOf({{rows}}), "secret")), "[unsupported]", "encrypted");
        CHECK_MENTIONS(refusalOf(bookOf(rows).substr(0, 300)), "[damaged-file]");
        CHECK_MENTIONS(refusalOf(bookOf(rows + "<row>")), "[damaged-file]", "'xl/sheet2'", "XML");
        CHECK_MENTIONS(refusalOf(bookOf(rows + row("<c t='s'><v>7</v></c>"))), "[damaged-file]", "cell");
    }

    void refusesWhatWouldGrowWithoutBound() {
        CHECK_MENTIONS(refusalOf(bookOf(repeated(std::string(1000, ' '), 12'000))), "[size-limit]", "200 times");
        CHECK_MENTIONS(refusalOf(bookOf("<row r='2000000000'/>")), "[damaged-file]", "1,048,576 rows");
        CHECK_MENTIONS(refusalOf(bookOf(row("<c r='ZZZZZZZZZZ1'/>"))), "[damaged-file]", "16,384 columns");
        CHECK_MENTIONS(refusalOf(bookOf(row(text(std::string(40'000, 'x'))))), "[size-limit]", "32,767 bytes");
        Parts parts = partsOf({{""}});
        parts["xl/sheet2"] = "<!DOCTYPE a [<!ENTITY b 'c'>]><worksheet/>";
        CHECK_MENTIONS(refusalOf(zipped(parts)), "[damaged-file]", "XML");
    }

    void writesWhatReadsBackUnchanged() {
        const std::vector<Column> columns{
            {.name = "Time", .cells = Numbers{1'743'278'400.25, -3e9, notANumber}, .isDate = true},
            {.name = "2", .unit = "widgets", .cells = Numbers{0.1, notANumber, -1e-300}, .description = "TI101"},
            {.name = "=A1", .cells = Texts{"=1+1", "_x0041_ <&>\x01.", "'+5"}},
            {.name = "on", .cells = Flags{true, false, true}}};
        const Import data = imported(workbookOf(columns, "a/b: a name far too long for a sheet's tab"));
        QCOMPARE(tableOf(data), tableOf({columns}));
        QCOMPARE(data.columns[1].unit, "widgets");
        QCOMPARE(data.columns[1].description, "TI101");
        QCOMPARE(data.used.sheet, "a_b_ a name far too long for a");
    }

    void aWorkbookIsWholeOrRefusedWhereverItsTemporaryFilesEnd() {
        const std::vector<Column> columns{{"x", "", Numbers(20'000, 0.123)}, {"y", "", Numbers(20'000, 4.56)}};
        for (const rlim_t bytes : {500, 5'000, 100'000, 1'000'000}) {
            const SizeLimit limit(bytes, SIG_IGN);
            QVERIFY_THROWS_EXCEPTION(InputError, workbookOf(columns));
        }
        const SizeLimit limit(3'000'000, SIG_IGN);
        QCOMPARE(imported(workbookOf(columns)).columns.at(1).size(), 20'000);
    }

    void aWorkbookIsRefusedIfTheDiskWasFullForAMoment() {
        std::optional<SizeLimit> limit(std::in_place, 50'000, SIG_IGN);
        const Monitor makeRoom{.reportProgress = [&limit](double progress) {
            if (progress > 0.2) {
                limit.reset();
            }
        }};
        QVERIFY_THROWS_EXCEPTION(InputError, workbookOf({{"x", "", Numbers(40'000, 0.123)}}, "Data", makeRoom));
    }

    void refusesToWriteWhatDoesNotFit() {
        QVERIFY_THROWS_EXCEPTION(InputError, workbookOf({{"x", "", Numbers(1'048'576)}}));
        QVERIFY_THROWS_EXCEPTION(InputError, workbookOf(std::vector<Column>(16'385)));
        QVERIFY_THROWS_EXCEPTION(InputError, workbookOf({{"x", "", Texts{std::string(40'000, 'x')}}}));
        QVERIFY_THROWS_EXCEPTION(Cancelled, workbookOf({{"x", "", Numbers(1)}}, "Data", {[] { return true; }}));
    }
};

RETORT_SUITE(ImportWorkbookTest);

} // namespace
} // namespace retort::test

#include "import_workbook_test.moc"
