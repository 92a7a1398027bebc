#include "tests/fuzz/readers.h"
#include "tests/support/models.h"
#include "tests/support/suite.h"

#include <QDir>

#include <random>

namespace retort::test {
namespace {

/// What went wrong, unless the bytes were read or refused with a reason.
std::string faultOfReading(const std::string& reader, const std::string& bytes) {
    try {
        readers().at(reader).read(bytes);
    } catch (const InputError& error) {
        return error.diagnostics().front().message.empty() ? "refused without a reason:\n" + bytes : "";
    } catch (const std::exception& error) {
        return joined({reader, error.what(), bytes}, "\n");
    }
    return {};
}

class FuzzTest : public QObject {
    Q_OBJECT

private slots:
    void theSamplesAreGoodInput() {
        for (const auto& [name, reader] : readers()) {
            QVERIFY(!reader.samples().empty());
            for (const std::string& sample : reader.samples()) {
                CHECK_NO_FAULT(refusalOf([&, read = reader.read] { read(sample); }));
            }
        }
    }

    void splicedSamplesAreReadOrRefused() {
        std::mt19937 random(12);
        for (const auto& [name, reader] : readers()) {
            const std::vector<std::string> samples = reader.samples();
            for (int trial = 0; trial < 150; ++trial) {
                std::string bytes = samples[random() % samples.size()];
                const std::string& other = samples[random() % samples.size()];
                const std::size_t from = random() % other.size();
                const std::string piece = other.substr(from, random() % 12);
                const std::size_t to = random() % bytes.size();
                CHECK_NO_FAULT(faultOfReading(name, bytes.replace(to, random() % 12, piece)));
            }
        }
    }

    /// Each file is named after its reader, and then after what it once broke.
    void whatTheFuzzerHasFoundStaysFixed() {
        const QFileInfoList findings = QDir(RETORT_SOURCE_DIR "/tests/fuzz/findings").entryInfoList(QDir::Files);
        QVERIFY(!findings.isEmpty());
        for (const QFileInfo& finding : findings) {
            QFile file(finding.filePath());
            QVERIFY(file.open(QIODevice::ReadOnly));
            CHECK_NO_FAULT(
                faultOfReading(finding.fileName().section('-', 0, 0).toStdString(), file.readAll().toStdString()));
        }
    }
};

RETORT_SUITE(FuzzTest);

} // namespace
} // namespace retort::test

#include "fuzz_test.moc"
