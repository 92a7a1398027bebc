#pragma once

#include "app/file_watch.h"
#include "app/recovery.h"
#include "project/performer.h"

#include <QCoreApplication>

namespace retort {

QStringList recentFiles();
void rememberFile(const QString& path);

/// Saves and exports the open document, with the questions and the warnings that go with that.
class DocumentFiles {
    Q_DECLARE_TR_FUNCTIONS(retort::DocumentFiles)

public:
    DocumentFiles(Document& document, Recovery& recovery, FileWatch& watch, QWidget& window)
        : document_(document), recovery_(recovery), watch_(watch), window_(window) {}

    /// Offers to save unsaved edits. False if the user wants to go on working.
    bool mayDiscardEdits();

    /// These two return whether it was saved.
    bool save();
    bool saveAs();

    void exportPack();
    void exportReport(Performer& performer);

private:
    QString proposedName() const;
    bool saveUnderNewName(LoneModel lone);
    bool mayReplaceChangedFiles();
    void keepLostImports();
    bool attemptSave(const std::string& path, LoneModel lone);

    Document& document_;
    Recovery& recovery_;
    FileWatch& watch_;
    QWidget& window_;
};

} // namespace retort
