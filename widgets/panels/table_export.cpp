#include "panels/table_export.h"

#include "common/file_dialogs.h"
#include "common/qt_text.h"
#include "common/task_runner.h"
#include "data/csv_writer.h"
#include "data/row_set.h"
#include "import/workbook_writer.h"
#include "project/text_file.h"

#include <QWidget>

namespace retort {

void exportTable(TableContents contents, TaskRunner& runner, QWidget* window) {
    const QString path = askSavePath(window, qs(contents.name),
                                     {{"csv", QObject::tr("CSV files")}, {"xlsx", QObject::tr("Excel workbooks")}});
    if (path.isEmpty()) {
        return;
    }
    if (countOf(contents.isExcluded) > 0) {
        contents.columns.push_back(std::make_shared<const Column>(Column{"excluded", "", contents.isExcluded}));
    }
    const std::string key = "export " + path.toStdString();
    auto* watcher = new QObject(window);
    QObject::connect(&runner, &TaskRunner::changed, watcher, [=, &runner](const std::string& changed) {
        const Outcome outcome = runner.outcome(key);
        if (changed != key || outcome.isRunning) {
            return;
        }
        runner.disconnect(watcher);
        watcher->deleteLater();
        runner.forget(key);
        if (!outcome.errors.empty()) {
            showPlainWarning(window, QObject::tr("The file was not saved."), qs(toText(outcome.errors.front())));
        }
    });
    runner.start(key, QObject::tr("Exporting"),
                 [contents, path](Performer&, const Monitor& monitor, const ResultListener&) {
                     const std::vector<const Column*> columns = plainColumns(contents.columns);
                     writeFileAtomically(path.toStdString(), path.endsWith(".xlsx", Qt::CaseInsensitive)
                                                                 ? toWorkbook(contents.name, columns, monitor)
                                                                 : toCsv(columns, monitor));
                     return Result();
                 });
}

} // namespace retort
