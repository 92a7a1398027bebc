#include "app/project_edits.h"
#include "common/theme.h"
#include "project/project_files.h"
#include "tests/support/driven_window.h"

#include <QInputDialog>
#include <QStandardPaths>
#include <QTabBar>
#include <QTableView>
#include <QTextBrowser>

namespace retort::test {
namespace {

constexpr const char* decay = "param k = 2\nstate x = 1\nx' = -k*x\n";

QString markOf(const DrivenWindow& app, const QString& item) {
    return app.find<QTreeWidget>("tree")->findItems(item, Qt::MatchRecursive).constFirst()->toolTip(1);
}

class FilesTest : public QObject {
    Q_OBJECT

private slots:
    void anExampleIsSavedAsACopyAndComesBackWhole() {
        DrivenWindow app;
        const QString path = app.folder.filePath("mine.retort");
        writeFileAtomically(app.folder.filePath("reactor.model").toStdString(), "someone else's");
        app.openExample("jacketed-reactor");
        enter(app.find<QLineEdit>("value Tc"), "305");
        QVERIFY(app.window.isWindowModified());
        chooseNextFile(path);
        app.press(Qt::Key_S);
        QVERIFY(!app.window.isWindowModified());
        QCOMPARE(contentsOf(app.folder.filePath("reactor.model")), "someone else's");
        QVERIFY(loadProject(path.toStdString()) == app.window.document().project());

        app.press(Qt::Key_Z);
        QCOMPARE(app.window.document().project().models[0].file, "reactor-2.model");
        app.press(Qt::Key_Y);
        app.press(Qt::Key_W);
        click(app.find("recent"));
        app.settle();
        QCOMPARE(app.shownValue("Tc"), "305");
    }

    void editsAreNotLostWithoutAQuestion() {
        DrivenWindow app;
        app.openModel(decay);
        QTest::keyClicks(app.editor(), "  ");
        answerNext(QMessageBox::Cancel);
        QVERIFY(!app.window.close());
        answerNext(QMessageBox::Save);
        app.press(Qt::Key_N);
        app.settle();
        QCOMPARE(contentsOf(app.folder.filePath("m.model")), "  " + std::string(decay));
        CHECK_MENTIONS(app.listed("problems"), "No problems");
        CHECK_MENTIONS(app.caption(), "fold at D");
    }

    void aFileChangedElsewhereIsNotReplacedUnasked() {
        DrivenWindow app;
        app.openModel(decay);
        QTest::keyClicks(app.editor(), " ");
        writeFileAtomically(app.folder.filePath("m.model").toStdString(), "# theirs");
        QString question;
        answerNext(QMessageBox::Cancel, &question);
        app.press(Qt::Key_S);
        CHECK_MENTIONS(question.toStdString(), "Another program has changed");
        QCOMPARE(contentsOf(app.folder.filePath("m.model")), "# theirs");
    }

    void aFailedSaveOrOpenKeepsTheWork() {
        DrivenWindow app;
        app.openModel(decay);
        writeFileAtomically(app.folder.filePath("bad.retort").toStdString(), "format = 7");
        QString message;
        answerNext(QMessageBox::Ok, &message);
        app.window.openFile(app.folder.filePath("bad.retort"));
        CHECK_MENTIONS(message.toStdString(), "format 7");
        QTest::keyClicks(app.editor(), " ");
        QVERIFY(app.folder.remove());
        answerNext(QMessageBox::Ok, &message);
        app.press(Qt::Key_S);
        CHECK_MENTIONS(message.toStdString(), "not saved");
        QVERIFY(app.window.isWindowModified() && app.editor()->modelText() == " " + std::string(decay));
    }

    void anXppautFileOpensAndIsNeverWritten() {
        DrivenWindow app;
        const std::string ode = "# 20 \xB0\ndX/dt=-K*x\npar k=2\nx(0)=1\nbndry x-1\n@ total=3\ndone\n";
        app.openModel(ode, "old.ode");
        CHECK_CLOSE(app.seriesOf("trajectory", Style::Curve).at(0).y->back(), std::exp(-6), 1e-4);
        CHECK_MENTIONS(app.listed("problems"), "old.ode: ", "oundary");

        writeFileAtomically(app.folder.filePath("p.retort").toStdString(),
                            "format = 1\n[[model]]\nname = 'm'\nfile = 'old.ode'");
        app.window.openFile(app.folder.filePath("p.retort"));
        QTest::keyClicks(app.editor(), " ");
        app.press(Qt::Key_S);
        QCOMPARE(contentsOf(app.folder.filePath("old.ode")), ode);
        CHECK_MENTIONS(contentsOf(app.folder.filePath("p.retort")), "old.model");
        CHECK_MENTIONS(contentsOf(app.folder.filePath("old.model")), "param k = 2", "20 °");
    }

    void helpOpensAndThePlotsFollowTheTheme() {
        DrivenWindow app;
        app.openModel(decay);
        const auto paper = [&app] { return app.plot("trajectory")->grab().toImage().pixelColor(1, 1).lightness(); };
        applyAppearance(Appearance::Dark);
        QTRY_VERIFY(paper() < 60);
        applyAppearance(Appearance::Desktop);
        QTRY_VERIFY(paper() > 200);
        app.press(Qt::Key_F1, {});
        CHECK_MENTIONS(app.find<QTextBrowser>("help")->toPlainText().toStdString(), "The model language");
    }

    void unsavedWorkOutlivesACrash() {
        const QDir copies(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery");
        const auto copyNames = [&copies] { return copies.entryList({"*.json"}); };
        Project edited;
        {
            DrivenWindow app;
            app.openExample("partial-oxidation");
            enter(app.find<QLineEdit>("value Qc"), "1.1");
            QTest::keyClicks(app.editor(), "# not yet saved ");
            edited = app.window.document().project();
            QTRY_VERIFY(!copyNames().isEmpty() &&
                        contentsOf(copies.filePath(copyNames().first())).find("not yet saved") != std::string::npos);
            QVERIFY(Recovery::findAbandoned().empty());
            // What a crash leaves is the copy without a live owner.
            QVERIFY(QFile::copy(copies.filePath(copyNames().first()), copies.filePath("crashed.json")));
        }
        QCOMPARE(copyNames(), QStringList{"crashed.json"});
        DrivenWindow next;
        click(next.find("recover"));
        next.settle();
        QVERIFY(next.window.document().project() == edited && next.window.isWindowModified());
        QCOMPARE(next.shownValue("Qc"), "1.1");
    }

    void pastedDataOutlivesACrash() {
        const QDir copies(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery");
        {
            Document document;
            const Recovery recovery(document);
            document.edit("paste", [](Project& project) {
                addData(project, {.name = "d", .file = {"pasted", std::make_shared<std::string>("a,b\n1,2\n3,4\n")}},
                        {});
            });
            QTRY_COMPARE(copies.entryList({"*.json"}).size(), 1);
            QVERIFY(
                QFile::copy(copies.filePath(copies.entryList({"*.json"}).first()), copies.filePath("crashed.json")));
        }
        DrivenWindow next;
        click(next.find("recover"));
        next.settle();
        CHECK_MENTIONS(next.find<QLabel>("summary")->text().toStdString(), "2 rows and 2 columns");
    }

    void analysesRunWhenShownAndGoOutOfDateWithTheirModel() {
        DrivenWindow app;
        app.openExample("jacketed-reactor");
        QCOMPARE(markOf(app, "steady-states"), "out of date");
        app.select("steady-states");
        CHECK_MENTIONS(app.outcome(), "count=3;");
        enter(app.find<QLineEdit>("value Tc"), "290");
        app.settle();
        CHECK_MENTIONS(app.outcome(), "count=1;");
        auto* tabs = app.find("analysis")->findChild<QTabBar*>();
        click(tabs, tabs->tabRect(1).center());
        QCOMPARE(app.find("table states")->findChild<QTableView*>()->model()->index(0, 2).data().toString(), "yes");
        QCOMPARE(markOf(app, "steady-states"), "up to date");

        app.select("reactor");
        QTest::keyClicks(app.editor(), "?");
        app.settle();
        QVERIFY(markOf(app, "steady-states") == "out of date" && markOf(app, "reactor") == "failed");
        app.select("steady-states");
        CHECK_MENTIONS(app.outcome(), "cannot run");
        app.press(Qt::Key_Z);
        app.press(Qt::Key_F5, {});
        app.settle();
        QVERIFY(markOf(app, "steady-states") == "up to date" && markOf(app, "oscillation") == "up to date");
    }

    void anAnalysisAnswersClicksWithoutRunningAgain() {
        DrivenWindow app;
        app.openExample("series-reactor");
        app.select("diagram");
        CHECK_MENTIONS(app.find<QLabel>("findings")->text().toStdString(), "starts to oscillate", "catastrophic");
        const std::shared_ptr<const Result> before = app.window.workspace().runner().outcome("analysis diagram").result;
        FigureView* plot = app.plot("figure diagram");
        click(plot, plot->mapOf(1).toPixel(0.3, 7.65).toPoint());
        app.settle();
        CHECK_NEAR(extentOf(*app.seriesOf("orbit", Style::StableCycle, 1).at(0).y).high, 7.65, 0.3);
        CHECK_NEAR(app.shownValue("D").toDouble(), 0.3, 0.01);
        QCOMPARE(app.window.workspace().runner().outcome("analysis diagram").result, before);

        app.select("map");
        app.clickPlot("figure map", 0.4, 1.2);
        CHECK_NEAR(app.shownValue("beta").toDouble(), 1.2, 0.01);
        QTest::keyClick(app.find("parameters 1"), Qt::Key_Down);
        app.settle();
        QCOMPARE(app.plot("figure map")->figure().x.name, "beta");
    }

    void analysesAreAddedEditedRenamedAndRemoved() {
        DrivenWindow app;
        app.openModel(decay);
        enter(app.find<QLineEdit>("value k"), "3");
        chooseFromMenu(app.find("add"), "Add simulation");
        app.settle();
        enter(app.find<QLineEdit>("option until"), "1");
        click(app.find("moreOptions"));
        enter(app.find<QLineEdit>("option rtol"), "5");
        CHECK_MENTIONS(app.find("option rtol")->accessibleDescription().toStdString(), "at most 0.1");
        QTest::keyClick(app.find("option rtol"), Qt::Key_Escape);
        app.settle();
        CHECK_MENTIONS(app.outcome(), "x = 0.049787");

        whenShown<QInputDialog>([](QInputDialog& dialog) { enter(dialog.findChild<QLineEdit*>(), "<b>decay"); });
        app.press(Qt::Key_F2, {});
        QCOMPARE(app.window.document().project().analyses.at(0).name, "<b>decay");
        app.select("m");
        chooseFromMenu(app.find("add"), "Remove");
        QVERIFY(app.window.document().project().analyses.empty());
        app.press(Qt::Key_Z);
        app.select("<b>decay");
        CHECK_MENTIONS(app.outcome(), "x = 0.049787");
    }
};

RETORT_SUITE(FilesTest);

} // namespace
} // namespace retort::test

#include "files_test.moc"
