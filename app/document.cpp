#include "app/document.h"

#include "common/qt_text.h"
#include "project/project_files.h"
#include "project/project_pack.h"
#include "project/project_writer.h"

#include <QFileInfo>

namespace retort {
namespace {

constexpr int mostUndoSteps = 300;
constexpr int mergeWithinMs = 800;

} // namespace

QString Document::displayName() const {
    if (!path_.empty()) {
        return QFileInfo(qs(path_)).fileName();
    }
    return project().title.empty() ? tr("Untitled") : qs(project().title);
}

void Document::reset(Project project, const std::string& path, Project baseline) {
    path_ = path;
    saved_ = savedStateOf(std::move(baseline), path);
    overruled_.clear();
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
    forgetOverruledIfSaved();
    advance(std::move(next),
            action == present_.action && sinceEdit_.isValid() && !sinceEdit_.hasExpired(mergeWithinMs));
    sinceEdit_.start();
    emit changed();
}

void Document::advance(Snapshot next, bool joinsLastStep) {
    if (!joinsLastStep) {
        past_.push_back(std::move(present_));
    }
    if (sizeOf(past_) > mostUndoSteps) {
        past_.pop_front();
    }
    present_ = std::move(next);
    future_.clear();
}

void Document::forgetOverruledIfSaved() {
    if (!overruled_.empty() && !isModified() && projectText(project()) == projectText(baseline())) {
        overruled_.clear();
    }
}

void Document::reload(SavedState onDisk, Project merged, const NameList& reloaded, const NameList& overruled) {
    forgetOverruledIfSaved();
    std::ranges::copy(overruled, std::back_inserter(overruled_));
    saved_ = std::move(onDisk);
    // The text also has the comments, which a comparison of projects leaves out.
    if (merged != project() || projectText(merged) != projectText(project())) {
        advance({std::move(merged), tr("Reload"), reloaded}, false);
        sinceEdit_.invalidate();
    }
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
    std::ranges::copy(present_.reloaded, std::back_inserter(overruled_));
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
        model.text = baseline().models.front().text;
    }
    return withoutText != baseline();
}

NameList Document::faultyFiles() const {
    NameList paths;
    for (const auto& [path, reason] : saved_.faults) {
        paths.push_back(path);
    }
    return paths;
}

std::vector<std::string> Document::filesChangedOnDisk() const {
    const auto isOverruled = [this](const std::string& path) { return std::ranges::count(overruled_, path) > 0; };
    if (isPackFile(path_)) {
        const bool isChanged =
            isOverruled(path_) || !saved_.faults.empty() || restamped(saved_.stamps) != saved_.stamps;
        return isChanged && isOccupied(path_) ? NameList{path_} : NameList();
    }
    NameList changed;
    const FileSet asRead = filesToSave(baseline(), path_, nullptr);
    for (const auto& [path, contents] : filesToSave(project(), path_, &baseline(), faultyFiles())) {
        const auto before = std::ranges::find(asRead, path, &FileSet::value_type::first);
        const bool isAsRead = before != asRead.end() && !isOverruled(path) && fileHolds(path, before->second);
        if (QFileInfo::exists(qs(path)) && !isAsRead && !fileHolds(path, contents)) {
            changed.push_back(path);
        }
    }
    return changed;
}

void Document::changeAllSnapshots(const std::function<void(Project&)>& change) {
    std::ranges::for_each(past_, change, &Snapshot::project);
    std::ranges::for_each(future_, change, &Snapshot::project);
    change(present_.project);
}

/// From then on the project works on the file's own copy of its data, as it will when it is opened again.
bool Document::saveAsPack(const std::string& path, const Perform& perform) {
    std::map<std::string, DataFile> packed;
    if (!perform([&](const Monitor& monitor) {
            writeFileAtomically(path, packOf(project(), path, monitor));
            const Project reopened = dataFilesOf(project()).empty() ? Project() : loadPack(path);
            for (int i = 0; i < sizeOf(reopened.data); ++i) {
                if (const DataFile& file = project().data[i].file; !file.contents) {
                    packed[file.path] = reopened.data[i].file;
                }
            }
        })) {
        return false;
    }
    changeAllSnapshots([&packed](Project& state) {
        for (DataEntry& data : state.data) {
            if (!data.file.contents && packed.contains(data.file.path)) {
                data.file = packed.at(data.file.path);
            }
        }
    });
    saved_ = savedStateOf(project(), path);
    return true;
}

bool Document::saveAsCopy(const std::string& path, const Perform& perform, LoneModel lone) {
    const Project before = project();
    Project placed;
    if (!perform([&](const Monitor&) {
            placed = relocated(before, path, path_, lone);
            writeFilesTogether(filesToSave(placed, path, nullptr));
        })) {
        return false;
    }
    // History moves along, or undo would bring back the names of files that belong to another project.
    changeAllSnapshots([&](Project& state) { relocateAlike(state, before, placed, path); });
    present_.project = placed;
    saved_ = savedStateOf(placed, path);
    return true;
}

bool Document::saveInPlace(const Perform& perform) {
    FileSet written;
    if (!perform([&](const Monitor&) {
            written = filesToSave(project(), path_, &baseline(), faultyFiles());
            writeFilesTogether(written);
        })) {
        return false;
    }
    // A file that was not written keeps its old stamp, so that a change to it in the meantime is still seen.
    SavedState now = savedStateOf(project(), path_);
    for (auto& [path, stamp] : now.stamps) {
        if (saved_.stamps.contains(path) && std::ranges::count(written, path, &FileSet::value_type::first) == 0) {
            stamp = saved_.stamps.at(path);
        }
    }
    saved_ = std::move(now);
    return true;
}

bool Document::saveTo(const std::string& path, const Perform& perform, LoneModel lone) {
    bool isSaved = false;
    if (!isSameFile(path, path_)) {
        inputsOf(project(), path_).protectFrom(path);
    }
    if (isPackFile(path)) {
        isSaved = saveAsPack(path, perform);
    } else {
        isSaved = path == path_ ? saveInPlace(perform) : saveAsCopy(path, perform, lone);
    }
    if (isSaved) {
        path_ = path;
        overruled_.clear();
        sinceEdit_.invalidate();
        emit changed();
    }
    return isSaved;
}

} // namespace retort
