#include "panels/table_export.h"

#include "common/file_dialogs.h"
#include "common/qt_text.h"
#include "common/task_runner.h"
#include "data/csv_writer.h"
#include "data/row_set.h"
#include "import/workbook_writer.h"
#include "project/text_file.h"

#include <QEventLoop>
#include <QProgressDialog>
#include <QTimer>

namespace retort {
namespace {

constexpr const char* exportKey = "export";

/// A file that is written sooner needs no dialog.
constexpr int quietMilliseconds = 300;

} // namespace

void exportTable(TableContents contents, TaskRunner& runner, QWidget* window) {
    const QString path = askSavePath(window, qs(contents.name),
                                     {{"csv", QObject::tr("CSV files")}, {"xlsx", QObject::tr("Excel workbooks")}});
    if (path.isEmpty()) {
        return;
    }
    if (countOf(contents.isExcluded) > 0) {
        contents.columns.push_back(std::make_shared<const Column>(Column{"excluded", "", contents.isExcluded}));
    }
    QProgressDialog waiting(QObject::tr("Writing the file…"), QObject::tr("Cancel"), 0, 0, window);
    // Modal, so that the project cannot be closed over a file that is not yet written.
    waiting.setWindowModality(Qt::ApplicationModal);
    waiting.setAutoReset(false);
    QEventLoop loop;
    QObject::connect(&waiting, &QProgressDialog::canceled, &loop, [&runner] { runner.cancel(exportKey); });
    QObject::connect(&runner, &TaskRunner::changed, &loop, [&] {
        if (!runner.outcome(exportKey).isRunning) {
            loop.quit();
        }
    });
    runner.start(exportKey, QObject::tr("Exporting"),
                 [contents, path](Performer&, const Monitor& monitor, const ResultListener&) {
                     const std::vector<const Column*> columns = plainColumns(contents.columns);
                     const bool isWorkbook = path.endsWith(".xlsx", Qt::CaseInsensitive);
                     writeFileAtomically(path.toStdString(), isWorkbook ? toWorkbook(contents.name, columns, monitor)
                                                                        : toCsv(columns, monitor));
                     return Result();
                 });
    QTimer::singleShot(quietMilliseconds, &loop, &QEventLoop::quit);
    loop.exec(QEventLoop::ExcludeUserInputEvents);
    if (runner.outcome(exportKey).isRunning) {
        waiting.show();
        loop.exec();
    }
    waiting.reset();
    waiting.hide();
    const std::vector<Diagnostic> errors = runner.outcome(exportKey).errors;
    runner.forget(exportKey);
    if (!errors.empty()) {
        showPlainWarning(window, QObject::tr("The file was not saved."), qs(toText(errors.front())));
    }
}

} // namespace retort
