#include "project/saved_state.h"

#include "import/files/zip_archive.h"
#include "model/model_limits.h"
#include "project/project_files.h"
#include "project/project_pack.h"
#include "project/project_reader.h"
#include "project/project_writer.h"
#include "project/text_file.h"

namespace retort {
namespace {

/// The text of a model or of the guide; null if the project has no such file.
const std::string* textOfFile(const Project& project, const std::string& file) {
    const auto model = std::ranges::find(project.models, file, &ModelEntry::file);
    if (model != project.models.end()) {
        return &model->text;
    }
    return !file.empty() && file == project.guideFile ? &project.guide : nullptr;
}

const DataFile* dataOfFile(const Project& project, const std::string& file) {
    const auto data = std::ranges::find_if(project.data, [&file](const DataEntry& entry) {
        return entry.origin == DataOrigin::File && entry.source == file;
    });
    return data == project.data.end() ? nullptr : &data->file;
}

bool isSameText(const std::string* text, const std::string* other) {
    return text != nullptr && other != nullptr ? *text == *other : text == other;
}

class Rereader {
public:
    Rereader(const Project& known, const std::string& path) : known_(known), path_(path) {}

    SavedState read() {
        state_.project = known_;
        if (isPackFile(path_)) {
            attempt(path_, [this] { state_.project = withKnownData(loadPack(path_)); });
            return state_;
        }
        if (!isModelFile(path_)) {
            attempt(path_, [this] {
                const std::string text = readTextFile(path_, mostProjectBytes);
                state_.project = withParts(text == projectText(known_) ? known_ : parseProject(text, path_));
            });
        }
        if (isModelFile(path_) || state_.faults.contains(path_)) {
            state_.project = withParts(known_);
        }
        return state_;
    }

private:
    /// Notes the file's stamp first, so that a change during the reading is seen later. Returns whether it was read.
    bool attempt(const std::string& file, const std::function<void()>& readFile) {
        state_.stamps[file] = stampOfFile(file);
        try {
            readFile();
            return true;
        } catch (const InputError& error) {
            state_.faults[file] = error.what();
            return false;
        }
    }

    /// A file that cannot be read keeps its known text. Throws InputError if it has none.
    void readText(const std::string& file, std::string& text, const std::function<void(const std::string&)>& readFile) {
        const std::string path = pathBeside(path_, file);
        if (!attempt(path, [&] { readFile(path); })) {
            const std::string* known = textOfFile(known_, file);
            if (known == nullptr) {
                throw InputError({path_}, "file-error", state_.faults.extract(path).mapped());
            }
            text = *known;
        }
    }

    /// Data that is held in memory stays there until its file holds something else.
    DataFile dataFileOf(const std::string& file) {
        const std::string path = pathBeside(path_, file);
        const DataFile* known = dataOfFile(known_, file);
        bool isKnown = known != nullptr;
        if (isKnown && known->contents) {
            attempt(path, [&] { isKnown = readBytes(path, mostArchiveBytes) == *known->contents; });
        }
        return isKnown ? *known : DataFile{path};
    }

    Project withParts(Project project) {
        for (ModelEntry& model : project.models) {
            readText(model.file, model.text, [&model](const std::string& path) {
                takeModelText(model, readBytes(path, limits::modelBytes), path);
            });
        }
        if (!project.guideFile.empty()) {
            readText(project.guideFile, project.guide,
                     [&project](const std::string& path) { project.guide = readTextFile(path, mostMarkdownBytes); });
        }
        for (DataEntry& data : project.data) {
            data.file = data.origin == DataOrigin::File ? dataFileOf(data.source) : data.file;
        }
        return project;
    }

    Project withKnownData(Project project) const {
        for (DataEntry& data : project.data) {
            const DataFile* known = dataOfFile(known_, data.source);
            if (data.file.contents && known != nullptr && known->contents && *known->contents == *data.file.contents) {
                data.file = *known;
            }
        }
        return project;
    }

    const Project& known_;
    const std::string& path_;
    SavedState state_;
};

class FileMerger {
public:
    FileMerger(const Project& base, const Project& edited, const Project& onDisk, const std::string& path,
               MergePrecedence precedence)
        : base_(base), edited_(edited), onDisk_(onDisk), path_(path), precedence_(precedence) {}

    MergedProject merge() {
        const std::string baseText = projectText(base_);
        const std::string editedText = projectText(edited_);
        const std::string diskText = projectText(onDisk_);
        const bool takesDisk = takesFromDisk(path_, diskText != baseText && diskText != editedText,
                                             editedText != baseText || dropsEditedText());
        merged_.project = takesDisk ? onDisk_ : edited_;
        for (ModelEntry& model : merged_.project.models) {
            mergeText(model.file, model.text);
        }
        mergeText(merged_.project.guideFile, merged_.project.guide);
        for (DataEntry& data : merged_.project.data) {
            const DataFile* before = dataOfFile(base_, data.source);
            const DataFile* now = dataOfFile(onDisk_, data.source);
            if (before != nullptr && now != nullptr && data.file == *before) {
                data.file = *now;
            }
        }
        return merged_;
    }

private:
    bool takesFromDisk(const std::string& path, bool isChangedOnDisk, bool isEdited) {
        const auto note = [&path](NameList& paths, bool applies) {
            if (applies && std::ranges::count(paths, path) == 0) {
                paths.push_back(path);
            }
        };
        note(merged_.changed, isChangedOnDisk);
        note(merged_.conflicts, isChangedOnDisk && isEdited);
        return isChangedOnDisk && (!isEdited || precedence_ == MergePrecedence::Disk);
    }

    /// Whether the project file on disk no longer names a file in which there are unsaved edits.
    bool dropsEditedText() const {
        return std::ranges::any_of(filesNamedBy(edited_), [this](const std::string& file) {
            return textOfFile(onDisk_, file) == nullptr &&
                   !isSameText(textOfFile(edited_, file), textOfFile(base_, file));
        });
    }

    /// The text of a file that only one side has stays as it is.
    void mergeText(const std::string& file, std::string& text) {
        const std::string* before = textOfFile(base_, file);
        const std::string* own = textOfFile(edited_, file);
        const std::string* now = textOfFile(onDisk_, file);
        if (own == nullptr || now == nullptr) {
            return;
        }
        const std::string path = isPackFile(path_) ? path_ : pathBeside(path_, file);
        text = takesFromDisk(path, !isSameText(now, before) && *now != *own, !isSameText(own, before)) ? *now : *own;
    }

    const Project& base_;
    const Project& edited_;
    const Project& onDisk_;
    const std::string& path_;
    MergePrecedence precedence_;
    MergedProject merged_;
};

} // namespace

std::map<std::string, std::string> restamped(std::map<std::string, std::string> stamps) {
    for (auto& [path, stamp] : stamps) {
        stamp = stampOfFile(path);
    }
    return stamps;
}

SavedState savedStateOf(Project project, const std::string& path) {
    SavedState state{std::move(project)};
    for (const std::string& file : ownFilesOf(state.project, path)) {
        state.stamps[file] = stampOfFile(file);
    }
    return state;
}

SavedState readAgain(const Project& known, const std::string& path) {
    return Rereader(known, path).read();
}

MergedProject mergeFiles(const Project& base, const Project& edited, const Project& onDisk, const std::string& path,
                         MergePrecedence precedence) {
    return FileMerger(base, edited, onDisk, path, precedence).merge();
}

} // namespace retort
