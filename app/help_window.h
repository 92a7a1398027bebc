#pragma once

#include <QString>

class QWidget;

namespace retort {

/// Opens a page of the manual, which is built into the program, in a window of its own.
void showHelpPage(const QString& page, QWidget* parent);

} // namespace retort
