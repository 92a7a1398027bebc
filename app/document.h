#pragma once

#include "project/relocation.h"
#include "project/saved_state.h"

#include <QElapsedTimer>
#include <QObject>

#include <deque>

namespace retort {

/// The open project, its file, and its history. Undo restores snapshots, so it covers every kind of edit alike.
class Document : public QObject {
    Q_OBJECT

public:
    using QObject::QObject;

    const Project& project() const { return present_.project; }

    /// Empty until the project has been saved somewhere.
    const std::string& path() const { return path_; }
    QString displayName() const;
    const SavedState& saved() const { return saved_; }
    const Project& baseline() const { return saved_.project; }

    /// Whether the document holds anything that its files do not.
    bool isModified() const { return project() != baseline() || !saved_.faults.empty(); }

    /// Starts anew. `baseline` is what counts as unmodified: what is on disk at `path`, if there is one.
    void reset(Project project, const std::string& path, Project baseline);

    /// Edits that follow each other within a moment and have the same `action` are undone together.
    void edit(const QString& action, const std::function<void(Project&)>& change);

    /// What undo and redo would do; empty if they cannot.
    QString undoAction() const { return past_.empty() ? QString() : present_.action; }
    QString redoAction() const { return future_.empty() ? QString() : future_.back().action; }
    void undo();
    void redo();

    /// Takes in what the files hold now, as a step that can be undone. `merged` becomes the project. It has another
    /// program's changes to the files in `reloaded`, and passes over those in `overruled`. Saving replaces neither
    /// unasked.
    void reload(SavedState onDisk, Project merged, const NameList& reloaded, const NameList& overruled);

    /// Whether saving needs a new path: there is none, or it is that of a lone model and there is more to keep.
    bool needsProjectPath() const;

    /// The files that saving would replace although something else has changed them since they were read.
    std::vector<std::string> filesChangedOnDisk() const;

    /// Carries out the writing of files, which may take long, and returns false if it was cancelled.
    using Perform = std::function<bool(const std::function<void(const Monitor&)>&)>;

    /// Returns false if it was cancelled. That, and InputError, leave the document and its files as they were.
    bool saveTo(const std::string& path, const Perform& perform, LoneModel lone = LoneModel::Copied);

signals:
    void changed();

private:
    struct Snapshot {
        Project project;
        QString action;    ///< The edit that led to it.
        NameList reloaded; ///< The files whose outside changes that edit took in.
    };

    void advance(Snapshot next, bool joinsLastStep);
    void forgetOverruledIfSaved();
    void changeAllSnapshots(const std::function<void(Project&)>& change);
    NameList faultyFiles() const;
    bool saveAsPack(const std::string& path, const Perform& perform);
    bool saveAsCopy(const std::string& path, const Perform& perform, LoneModel lone);
    bool saveInPlace(const Perform& perform);
    void travel(std::deque<Snapshot>& from, std::deque<Snapshot>& to);

    std::string path_;
    SavedState saved_;
    NameList overruled_; ///< Files with outside changes that the project lacks, though the baseline has them.
    Snapshot present_;
    std::deque<Snapshot> past_;
    std::deque<Snapshot> future_;
    QElapsedTimer sinceEdit_;
};

} // namespace retort
