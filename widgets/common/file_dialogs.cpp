#include "common/file_dialogs.h"

#include <QFileDialog>
#include <QSettings>

namespace retort {
namespace {

QStringList ask(QFileDialog& dialog, const QString& proposedName) {
    dialog.setDirectory(QSettings().value("lastFolder", QDir::homePath()).toString());
    dialog.selectFile(proposedName);
    if (dialog.exec() != QDialog::Accepted) {
        return {};
    }
    QStringList paths = dialog.selectedFiles();
    QSettings().setValue("lastFolder", QFileInfo(paths.value(0)).absolutePath());
    return paths;
}

} // namespace

QString askSavePath(QWidget* parent, const QString& name, const std::vector<FileType>& types, const QString& title) {
    QStringList filters;
    for (const FileType& type : types) {
        filters.append(type.description + " (*." + type.suffix + ")");
    }
    QFileDialog dialog(parent, title.isEmpty() ? QObject::tr("Save") : title, {}, filters.join(";;"));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(types.front().suffix);
    QObject::connect(&dialog, &QFileDialog::filterSelected, &dialog, [&](const QString& filter) {
        dialog.setDefaultSuffix(types.at(std::max<qsizetype>(0, filters.indexOf(filter))).suffix);
    });
    return ask(dialog, name + "." + types.front().suffix).value(0);
}

QString askOpenPath(QWidget* parent, const QString& filter) {
    QFileDialog dialog(parent, QObject::tr("Open"), {}, filter);
    dialog.setFileMode(QFileDialog::ExistingFile);
    return ask(dialog, {}).value(0);
}

QStringList askOpenPaths(QWidget* parent, const QString& title, const QString& filter) {
    QFileDialog dialog(parent, title, {}, filter);
    dialog.setFileMode(QFileDialog::ExistingFiles);
    return ask(dialog, {});
}

} // namespace retort
