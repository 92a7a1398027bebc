#include "app/file_watch.h"

#include "common/modal_job.h"
#include "common/qt_text.h"
#include "project/project_files.h"

#include <QApplication>
#include <QFileInfo>
#include <QMessageBox>
#include <QPushButton>

namespace retort {
namespace {

constexpr int pollMs = 250;

QString fileNamesText(const NameList& paths) {
    QStringList names;
    for (const std::string& path : paths) {
        names.append(QFileInfo(qs(path)).fileName());
    }
    return names.join(", ");
}

} // namespace

FileWatch::FileWatch(Document& document, QWidget& window) : document_(document), window_(window) {
    connect(&document, &Document::changed, this, &FileWatch::noteDataFiles);
    connect(&document, &Document::changed, this, &FileWatch::showFault);
    connect(&timer_, &QTimer::timeout, this, &FileWatch::poll);
    timer_.start(pollMs);
}

void FileWatch::noteDataFiles() {
    Stamps shown;
    for (const std::string& path : dataFilesOf(document_.project())) {
        shown[path] = dataShown_.contains(path) ? dataShown_.at(path) : stampOfFile(path);
    }
    dataShown_ = std::move(shown);
}

void FileWatch::poll() {
    // A dialog or a menu acts on the project as it was when it opened.
    if (QApplication::activeModalWidget() != nullptr || QApplication::activePopupWidget() != nullptr) {
        return;
    }
    // A file is taken once it has stood still between two polls, so that it is not read half written.
    const Stamps data = restamped(dataShown_);
    if (std::exchange(dataPolled_, data) == data && std::exchange(dataShown_, data) != data) {
        emit dataChanged();
    }
    const Stamps own = restamped(document_.saved().stamps);
    if (std::exchange(polled_, own) == own && own != document_.saved().stamps) {
        catchUp(OnConflict::Ask);
    }
}

void FileWatch::catchUp(OnConflict onConflict) {
    if (restamped(document_.saved().stamps) == document_.saved().stamps) {
        return;
    }
    SavedState onDisk;
    MergedProject merged;
    const auto merge = [&](MergePrecedence precedence) {
        merged = mergeFiles(document_.baseline(), document_.project(), onDisk.project, document_.path(), precedence);
    };
    runModally(&window_, tr("Reloading…"), [&](const Monitor&) {
        onDisk = readAgain(document_.baseline(), document_.path());
        merge(MergePrecedence::UnsavedEdits);
    });
    NameList kept = merged.conflicts;
    if (!kept.empty() && onConflict == OnConflict::Ask && askPrecedence(kept) == MergePrecedence::Disk) {
        merge(MergePrecedence::Disk);
        kept.clear();
    }
    std::erase_if(merged.changed, [&kept](const std::string& path) { return std::ranges::count(kept, path) > 0; });
    document_.reload(std::move(onDisk), std::move(merged.project), merged.changed, kept);
    if (!merged.changed.empty()) {
        showNotice(&window_, tr("Reloaded %1, which another program has changed.").arg(fileNamesText(merged.changed)));
    }
}

MergePrecedence FileWatch::askPrecedence(const NameList& conflicts) const {
    QMessageBox box(QMessageBox::Question, "Retort",
                    tr("Another program has changed %1, and you have unsaved edits there too.\n\n"
                       "Reloading replaces your edits; Undo brings them back.")
                        .arg(fileNamesText(conflicts)),
                    QMessageBox::NoButton, &window_);
    box.setTextFormat(Qt::PlainText);
    QPushButton* reload = box.addButton(tr("&Reload"), QMessageBox::AcceptRole);
    QPushButton* keep = box.addButton(tr("&Keep my edits"), QMessageBox::RejectRole);
    reload->setObjectName("reload");
    keep->setObjectName("keep");
    // The question may come in the middle of typing.
    box.setDefaultButton(keep);
    box.exec();
    return box.clickedButton() == reload ? MergePrecedence::Disk : MergePrecedence::UnsavedEdits;
}

void FileWatch::showFault() {
    const SavedState& saved = document_.saved();
    QString fault;
    if (!saved.faults.empty()) {
        const auto& [path, reason] = *saved.faults.begin();
        fault = saved.stamps.at(path).empty()
                    ? tr("%1 is no longer on disk. Save writes it again.").arg(fileNamesText({path}))
                    : tr("%1 has changed, but could not be reloaded: %2").arg(fileNamesText({path}), qs(reason));
    }
    if (std::exchange(fault_, fault) != fault) {
        emit faultChanged(fault);
    }
}

} // namespace retort
