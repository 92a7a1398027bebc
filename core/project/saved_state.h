#pragma once

#include "project/project.h"

// What other programs do to the files of an open project.
namespace retort {

/// A project as its files were when they were last read or written.
struct SavedState {
    Project project;
    std::map<std::string, std::string> stamps; ///< By path. See stampOfFile.
    /// By path, the files that are gone or cannot be read, with the reason. `project` has what they held before.
    std::map<std::string, std::string> faults;
};

/// The stamps that the same files have now.
std::map<std::string, std::string> restamped(std::map<std::string, std::string> stamps);

/// For a project that has just been read from `path`, which may be empty, or written there.
SavedState savedStateOf(Project project, const std::string& path);

/// Reads the files of the project at `path` again. Data keeps its identity where its file is as `known` has it.
SavedState readAgain(const Project& known, const std::string& path);

/// Which version stands where both the user and another program have changed a file.
enum class MergePrecedence { UnsavedEdits, Disk };

struct MergedProject {
    Project project;
    NameList changed;   ///< The paths of the files that another program has changed.
    NameList conflicts; ///< Those among them in which the user has made other changes.
};

/// A three-way merge, file by file, of two descendants of `base`.
MergedProject mergeFiles(const Project& base, const Project& edited, const Project& onDisk, const std::string& path,
                         MergePrecedence precedence);

} // namespace retort
