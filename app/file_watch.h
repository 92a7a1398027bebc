#pragma once

#include "app/document.h"

#include <QTimer>

class QWidget;

namespace retort {

/// Brings what other programs do to the project's files into the open document. It polls, since a shared folder sends
/// no notice of another machine's edits, and a watch on a file ends when an editor saves by renaming.
class FileWatch : public QObject {
    Q_OBJECT

public:
    FileWatch(Document& document, QWidget& window);

    /// What happens to a file that has been changed both on disk and in the window.
    enum class OnConflict {
        Ask,
        KeepEdits, ///< For a caller that asks before it replaces the file.
    };

    /// Takes the changes in now, and not at the next poll.
    void catchUp(OnConflict onConflict);

signals:
    /// A data file has changed, of which the document holds only the path.
    void dataChanged();

    /// Why a file of the project is not on disk as the document has it; empty once all are.
    void faultChanged(const QString& text);

private:
    using Stamps = std::map<std::string, std::string>;

    void poll();
    void noteDataFiles();
    MergePrecedence askPrecedence(const NameList& conflicts) const;
    void showFault();

    Document& document_;
    QWidget& window_;
    QTimer timer_;
    Stamps polled_;     ///< The stamps of the project's own files at the last poll.
    Stamps dataPolled_; ///< The same for the data files.
    Stamps dataShown_;  ///< Of the data files, as the window last took them.
    QString fault_;
};

} // namespace retort
