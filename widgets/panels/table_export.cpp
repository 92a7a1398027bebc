#include "panels/table_export.h"

#include "common/file_dialogs.h"
#include "common/modal_job.h"
#include "common/qt_text.h"
#include "data/csv_writer.h"
#include "data/row_set.h"
#include "import/workbook/workbook_writer.h"

namespace retort {

void exportTable(TableContents contents, QWidget* window) {
    const QString path = askSavePath(window, qs(contents.name),
                                     {{"csv", QObject::tr("CSV files")}, {"xlsx", QObject::tr("Excel workbooks")}});
    if (path.isEmpty()) {
        return;
    }
    if (countOf(contents.isExcluded) > 0) {
        contents.columns.push_back(std::make_shared<const Column>(Column{"excluded", "", contents.isExcluded}));
    }
    writeModally(window, path, [&](const Monitor& monitor) {
        const std::vector<const Column*> columns = plainColumns(contents.columns);
        return path.endsWith(".xlsx", Qt::CaseInsensitive) ? toWorkbook(contents.name, columns, monitor)
                                                           : toCsv(columns, monitor);
    });
}

} // namespace retort
