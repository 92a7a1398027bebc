#include "app/document.h"

#include "common/qt_text.h"
#include "project/project_files.h"
#include "project/project_pack.h"

#include <QFileInfo>

namespace retort {
namespace {

constexpr int mostUndoSteps = 300;
constexpr int mergeWithinMs = 800;

/// Gives the files of another state of the project the names that those of `before` have in `placed`.
void moveFilesAlike(Project& other, const Project& before, const Project& placed, const std::string& path) {
    std::string& guideFile = other.guideFile;
    if (!guideFile.empty()) {
        guideFile = placed.guideFile.empty() ? unusedGuideFile(placed, path) : placed.guideFile;
    }
    for (ModelEntry& model : other.models) {
        const auto same = std::ranges::find(before.models, model.file, &ModelEntry::file);
        model.file = same == before.models.end() ? unusedModelFile(placed, path, model.name)
                                                 : placed.models[same - before.models.begin()].file;
    }
    for (DataEntry& data : other.data) {
        const auto same = std::ranges::find(placed.data, data.file, &DataEntry::file);
        if (data.origin == DataOrigin::File) {
            data.source = same == placed.data.end() ? dataFileName(data, placed, path) : same->source;
        }
    }
}

} // namespace

QString Document::displayName() const {
    if (!path_.empty()) {
        return QFileInfo(qs(path_)).fileName();
    }
    return project().title.empty() ? tr("Untitled") : qs(project().title);
}

void Document::reset(Project project, const std::string& path, Project baseline) {
    path_ = path;
    stamp_ = stampOfFile(path);
    baseline_ = std::move(baseline);
    present_ = {std::move(project)};
    past_.clear();
    future_.clear();
    sinceEdit_.invalidate();
    emit changed();
}

void Document::edit(const QString& action, const std::function<void(Project&)>& change) {
    Snapshot next{project(), action};
    change(next.project);
    if (next.project == project()) {
        return;
    }
    if (action != present_.action || !sinceEdit_.isValid() || sinceEdit_.hasExpired(mergeWithinMs)) {
        past_.push_back(std::move(present_));
    }
    if (sizeOf(past_) > mostUndoSteps) {
        past_.pop_front();
    }
    present_ = std::move(next);
    future_.clear();
    sinceEdit_.start();
    emit changed();
}

void Document::travel(std::deque<Snapshot>& from, std::deque<Snapshot>& to) {
    if (!from.empty()) {
        to.push_back(std::exchange(present_, std::move(from.back())));
        from.pop_back();
        sinceEdit_.invalidate();
        emit changed();
    }
}

void Document::undo() {
    travel(past_, future_);
}

void Document::redo() {
    travel(future_, past_);
}

bool Document::needsProjectPath() const {
    if (!isModelFile(path_)) {
        return path_.empty();
    }
    Project withoutText = project();
    for (ModelEntry& model : withoutText.models) {
        model.text = baseline_.models.front().text;
    }
    return withoutText != baseline_;
}

std::vector<std::string> Document::filesChangedOnDisk() const {
    std::vector<std::string> changed;
    if (isPackFile(path_)) {
        const std::string stamp = stampOfFile(path_);
        changed.resize(stamp.empty() || stamp == stamp_ ? 0 : 1, path_);
        return changed;
    }
    const FileSet asRead = filesToSave(baseline_, path_, nullptr);
    for (const auto& [path, contents] : filesToSave(project(), path_, &baseline_)) {
        const auto before = std::ranges::find(asRead, path, &FileSet::value_type::first);
        if (QFileInfo::exists(qs(path)) && (before == asRead.end() || !fileHolds(path, before->second))) {
            changed.push_back(path);
        }
    }
    return changed;
}

bool Document::saveTo(const std::string& path, const Perform& perform) {
    // Within one file, the parts get their names as they are packed.
    const bool movesFiles = path != path_ && !isPackFile(path);
    const Project placed = movesFiles ? relocated(project(), path, isModelFile(path_) ? path_ : "") : project();
    const Project before = project();
    if (!perform([&, saved = baseline_](const Monitor& monitor) {
            saveProject(placed, path, movesFiles ? nullptr : &saved, monitor);
        })) {
        return false;
    }
    if (movesFiles) {
        // History moves along, or undo would bring back the names of files that belong to another folder.
        const auto moveFiles = [&](Snapshot& snapshot) { moveFilesAlike(snapshot.project, before, placed, path); };
        std::ranges::for_each(past_, moveFiles);
        std::ranges::for_each(future_, moveFiles);
        present_.project = placed;
    }
    path_ = path;
    stamp_ = stampOfFile(path);
    baseline_ = placed;
    sinceEdit_.invalidate();
    emit changed();
    return true;
}

} // namespace retort
