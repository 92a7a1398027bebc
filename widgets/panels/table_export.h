#pragma once

#include "panels/table_adapter.h"

class QWidget;

namespace retort {

/// Asks for a .csv or .xlsx file, and writes it in a job. Excluded rows are written too, and marked in a last column.
void exportTable(TableContents contents, QWidget* window);

} // namespace retort
