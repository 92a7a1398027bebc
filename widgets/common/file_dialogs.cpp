#include "common/file_dialogs.h"

#include <QFileDialog>
#include <QSettings>

namespace retort {
namespace {

QString ask(QFileDialog& dialog, const QString& proposedName) {
    dialog.setDirectory(QSettings().value("lastFolder", QDir::homePath()).toString());
    dialog.selectFile(proposedName);
    if (dialog.exec() != QDialog::Accepted) {
        return {};
    }
    QString path = dialog.selectedFiles().constFirst();
    QSettings().setValue("lastFolder", QFileInfo(path).absolutePath());
    return path;
}

} // namespace

QString askSavePath(QWidget* parent, const QString& name, const QString& suffix, const QString& description) {
    QFileDialog dialog(parent, QObject::tr("Save"), {}, description + " (*." + suffix + ")");
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(suffix);
    return ask(dialog, name + "." + suffix);
}

QString askOpenPath(QWidget* parent, const QString& filter) {
    QFileDialog dialog(parent, QObject::tr("Open"), {}, filter);
    dialog.setFileMode(QFileDialog::ExistingFile);
    return ask(dialog, {});
}

} // namespace retort
