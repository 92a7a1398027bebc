#pragma once

#include "project/project.h"

namespace retort {

/// Whether the path names a model on its own, and not a project.
bool isModelFile(const std::string& path);

/// Whether the path ends as those of tables and workbooks do.
bool isDataFile(const std::string& path);

/// Reads a project and its models, but none of its data. A model or XPPAUT file gives a project of that one model.
/// Throws InputError.
Project loadProject(const std::string& path);

/// The files that saving to `path` would write, with their contents: the models and pasted data that differ from
/// `saved`, and then the project file if it does. With no `saved`, all of them. For a model file as `path`, there is no
/// project file. An XPPAUT file or a data file is never written. Throws InputError for a project that is too large.
std::vector<std::pair<std::string, std::string>> filesToSave(const Project& project, const std::string& path,
                                                             const Project* saved);

/// Whether a file has these contents; a project file may be laid out differently.
bool fileHolds(const std::string& path, const std::string& contents);

/// The project as it would be saved at a new `path`, with each model in a file beside it. No file there is replaced by
/// other text, since another project may use it, except `modelOpenedAlone`. Data files stay where they are.
Project relocated(Project project, const std::string& path, const std::string& modelOpenedAlone);

/// A file name for a new model of the project at `path`, which neither the project nor its folder has yet.
std::string unusedModelFile(const Project& project, const std::string& path, const std::string& stem);

/// What the project at `path` is to call the data's file: its way from there, or for pasted text a name that is free.
std::string dataFileName(const DataEntry& data, const Project& project, const std::string& path);

} // namespace retort
