#pragma once

#include <QString>

class QWidget;

// Both start in the folder last used, and give an empty path if the user declines.
namespace retort {

QString askSavePath(QWidget* parent, const QString& name, const QString& suffix, const QString& description);
QString askOpenPath(QWidget* parent, const QString& filter);

} // namespace retort
