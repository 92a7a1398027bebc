#include "common/language.h"

#include <QCoreApplication>
#include <QLibraryInfo>
#include <QLocale>
#include <QSettings>
#include <QTranslator>

namespace retort {

QString chosenLanguage() {
    return QSettings().value("language").toString();
}

void chooseLanguage(const QString& language) {
    QSettings().setValue("language", language);
}

void installLanguage(const QString& language) {
    qDeleteAll(qApp->findChildren<QTranslator*>());
    // Only the first of the desktop's languages counts: one who lists English before Italian wants English.
    const QString code = language.isEmpty() ? QLocale::system().uiLanguages().value(0).left(2) : language;
    auto* own = new QTranslator(qApp);
    auto* ofQt = new QTranslator(qApp);
    if (own->load(":/translations/retort_" + code + ".qm")) {
        QCoreApplication::installTranslator(own);
        if (ofQt->load("qtbase_" + code, QLibraryInfo::path(QLibraryInfo::TranslationsPath))) {
            QCoreApplication::installTranslator(ofQt);
        }
    }
}

QString translated(const std::string& text) {
    return QCoreApplication::translate("Core", text.c_str());
}

QString rowCountText(long rows) {
    return rows == 1 ? QObject::tr("1 row") : QObject::tr("%L1 rows").arg(rows);
}

} // namespace retort
