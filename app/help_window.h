#pragma once

#include "analyses/api/analysis.h"

#include <QString>

class QWidget;

namespace retort {

/// Opens a page of the manual, which is built into the program, in a window of its own.
void showHelpPage(const QString& page, QWidget* parent);

/// The page that is made from the declaration of a kind.
QString helpPageOf(const AnalysisKind& kind);

} // namespace retort
