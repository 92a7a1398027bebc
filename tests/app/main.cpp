#include "tests/support/suite.h"

#include <QApplication>
#include <QTemporaryDir>

int main(int argc, char** argv) {
    // The tests keep out of the user's settings, recent files and recovery copies, and off the user's screen.
    const QTemporaryDir home;
    for (const char* variable : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"}) {
        qputenv(variable, home.path().toUtf8());
    }
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qunsetenv("QT_QPA_PLATFORMTHEME");
    const QApplication application(argc, argv);
    QApplication::setOrganizationName("retort");
    QApplication::setApplicationName("retort");
    QLocale::setDefault(QLocale::c());
    return retort::test::runSuite(argc, argv);
}
