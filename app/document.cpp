#include "app/document.h"

#include "common/qt_text.h"
#include "project/project_files.h"
#include "project/text_file.h"

#include <QFileInfo>

namespace retort {
namespace {

constexpr int mostUndoSteps = 300;
constexpr int mergeWithinMs = 800;

using Files = std::vector<std::pair<std::string, std::string>>;

void writeAll(const Files& files) {
    for (const auto& [path, contents] : files) {
        writeFileAtomically(path, contents);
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
    const Files asRead = filesToSave(baseline_, path_, nullptr);
    for (const auto& [path, contents] : filesToSave(project(), path_, &baseline_)) {
        const auto before = std::ranges::find(asRead, path, &Files::value_type::first);
        if (QFileInfo::exists(qs(path)) && (before == asRead.end() || !fileHolds(path, before->second))) {
            changed.push_back(path);
        }
    }
    return changed;
}

void Document::save() {
    writeAll(filesToSave(project(), path_, &baseline_));
    baseline_ = project();
    sinceEdit_.invalidate();
    emit changed();
}

void Document::saveAs(const std::string& path) {
    const Project placed = relocated(project(), path, isModelFile(path_) ? path_ : "");
    writeAll(filesToSave(placed, path, nullptr));
    // History moves along, or undo would bring back the names of files that belong to another folder.
    const auto moveFiles = [&, before = project()](Snapshot& snapshot) {
        for (ModelEntry& model : snapshot.project.models) {
            const auto same = std::ranges::find(before.models, model.file, &ModelEntry::file);
            model.file = same == before.models.end() ? unusedModelFile(placed, path, model.name)
                                                     : placed.models[same - before.models.begin()].file;
        }
        for (DataEntry& data : snapshot.project.data) {
            const auto same = std::ranges::find(placed.data, data.file, &DataEntry::file);
            if (data.origin == DataOrigin::File) {
                data.source = same == placed.data.end() ? dataFileName(data, placed, path) : same->source;
            }
        }
    };
    std::ranges::for_each(past_, moveFiles);
    std::ranges::for_each(future_, moveFiles);
    path_ = path;
    baseline_ = present_.project = placed;
    sinceEdit_.invalidate();
    emit changed();
}

} // namespace retort
