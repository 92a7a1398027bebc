// The files in release_0_2 were written by release 0.2, and must never be edited or written again. They are its bundled
// projects as `retort pack` saved them; the folder `reactor` is one of them unpacked.

#include "project/project_reader.h"
#include "project/project_run.h"
#include "project/project_writer.h"
#include "tests/support/projects.h"
#include "tests/support/suite.h"

#include <QDir>

namespace retort::test {
namespace {

std::string releasedPath(const std::string& name) {
    return RETORT_SOURCE_DIR "/tests/core/project/release_0_2/" + name;
}

std::map<std::string, Result> resultsOfReleased(const std::string& name) {
    const Project project = loadProject(releasedPath(name));
    Performer performer;
    std::map<std::string, Result> results;
    performAll(
        project, releasedPath(name), project.analyses, performer, {},
        [&results](const AnalysisEntry& analysis, Result result) { results[analysis.name] = std::move(result); });
    return results;
}

/// The expected numbers are those that release 0.2 gave.
class ReleasedFilesTest : public QObject {
    Q_OBJECT

private slots:
    void everyPackedProjectOpensWhole() {
        const QFileInfoList packs = QDir(QString::fromStdString(releasedPath(""))).entryInfoList({"*.retortz"});
        QCOMPARE(packs.size(), 18);
        Performer performer;
        for (const QFileInfo& pack : packs) {
            const Project project = loadProject(pack.filePath().toStdString());
            QVERIFY(!project.guide.empty() && !project.analyses.empty());
            for (const AnalysisEntry& analysis : project.analyses) {
                QCOMPARE(refusalOf([&] { performer.validate(taskOf(project, analysis)); }), "");
            }
            const Project again = parseProject(projectText(project), "again.retort");
            QVERIFY(again.analyses == project.analyses && again.figures == project.figures);
        }
    }

    void aProjectRunsAndIsSavedAsItWas() {
        const std::string path = releasedPath("reactor/project.retort");
        QCOMPARE(projectText(loadProject(path)), readTextFile(path, mostProjectBytes));
        const std::map<std::string, Result> results = resultsOfReleased("reactor/project.retort");
        QCOMPARE(valueOf(results.at("steady-states"), "count"), 3);
        QCOMPARE(valueOf(results.at("diagram"), "points"), 4);
        QCOMPARE(valueOf(results.at("oscillation"), "end_time"), 20);
        QCOMPARE(valueOf(results.at("map"), "curves"), 2);
    }

    void packedProjectsRunWithTheirData() {
        CHECK_CLOSE(valueOf(resultsOfReleased("steam-network.retortz").at("elimination"), "chi2"), 7.927334509, 1e-8);
        CHECK_CLOSE(valueOf(resultsOfReleased("two-tanks.retortz").at("pi"), "iae"), 13.5734978, 1e-5);
        CHECK_CLOSE(valueOf(resultsOfReleased("series-observer.retortz").at("kalman-gain"), "slowest_pole"),
                    -2.167778758, 1e-8);
    }

    void aSavedSoftSensorPredictsAsItDid() {
        const Result result = resultsOfReleased("vacuum-residue.retortz").at("saved-sensor");
        QCOMPARE(failureOf(result), "");
        CHECK_CLOSE(numbersOf(result, "predictions", "network").back(), 76.9418588, 1e-5);
        CHECK_CLOSE(numbersOf(result, "predictions", "linear").back(), 79.0340640, 1e-5);
        CHECK_CLOSE(valueOf(result, "network_rmse"), 6.6610319, 1e-5);
    }
};

RETORT_SUITE(ReleasedFilesTest);

} // namespace
} // namespace retort::test

#include "released_files_test.moc"
