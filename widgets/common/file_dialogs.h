#pragma once

#include <QStringList>

#include <vector>

class QWidget;

// All start in the folder last used, and give nothing if the user declines.
namespace retort {

struct FileType {
    QString suffix;
    QString description;
};

/// The first type is proposed. A name without a suffix gets that of the type chosen.
QString askSavePath(QWidget* parent, const QString& name, const std::vector<FileType>& types,
                    const QString& title = {});
QString askOpenPath(QWidget* parent, const QString& filter);
QStringList askOpenPaths(QWidget* parent, const QString& title, const QString& filter);

} // namespace retort
