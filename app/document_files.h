#pragma once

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
    DocumentFiles(Document& document, Recovery& recovery, QWidget& window)
        : document_(document), recovery_(recovery), window_(window) {}

    /// Offers to save unsaved edits. False if the user wants to go on working.
    bool mayDiscardEdits();

    /// These two return whether it was saved.
    bool save();
    bool saveAs();

    void exportPack();
    void exportReport(Performer& performer);

private:
    QString proposedName() const;
    bool attemptSave(const std::string& path);

    Document& document_;
    Recovery& recovery_;
    QWidget& window_;
};

} // namespace retort
