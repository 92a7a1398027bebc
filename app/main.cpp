#include "app/main_window.h"
#include "cli/command_line.h"
#include "common/language.h"
#include "sheets/report_files.h"
#include "sheets/sheet_painter.h"

#include <QApplication>
#include <QTemporaryDir>

namespace retort {
namespace {

class Widgets final : public Graphics {
public:
    explicit Widgets(char** argv) : argv_(argv) {}

    int openWindow(const QString& file) override {
        application_.emplace(argc_, argv_);
        QApplication::setOrganizationName("retort");
        QApplication::setApplicationName("retort");
        QApplication::setApplicationVersion(RETORT_VERSION);
        QApplication::setDesktopFileName("retort");
        installLanguage(chosenLanguage());
        MainWindow window;
        window.show();
        if (!file.isEmpty()) {
            window.openFile(file);
        }
        return QApplication::exec();
    }

    void startDrawing() override {
        qputenv("QT_QPA_PLATFORM", "offscreen");
        qunsetenv("QT_QPA_PLATFORMTHEME");
        // Qt warns of a missing runtime folder, which is usual on a server and would read as a fault of the project.
        if (qEnvironmentVariableIsEmpty("XDG_RUNTIME_DIR")) {
            qputenv("XDG_RUNTIME_DIR", runtimeFolder_.emplace().path().toUtf8());
        }
        application_.emplace(argc_, argv_);
    }

    std::string figureFile(const Figure& figure, const std::string& suffix) override {
        return fileOf(drawingOf(figure, naturalSize(figure)), formatWithSuffix(suffix).value()).toStdString();
    }

    std::string figureFile(const Sheet& sheet, const std::string& suffix) override {
        return fileOf(drawingOf(sheet), formatWithSuffix(suffix).value()).toStdString();
    }

    std::string warningOfLayout(const Sheet& sheet) override {
        return retort::warningOfLayout(sheet, settledLayout(sheet));
    }

    std::string reportFile(const Report& report, const std::string& suffix) override {
        return suffix == "pdf" ? reportPdf(report) : reportHtml(report);
    }

private:
    int argc_ = 1; ///< The arguments are not Qt's.
    char** argv_;
    std::optional<QTemporaryDir> runtimeFolder_;
    std::optional<QApplication> application_;
};

} // namespace
} // namespace retort

int main(int argc, char** argv) {
    retort::Widgets graphics(argv);
    return retort::runCommandLine(argc, argv, graphics);
}
