#pragma once

#include "project/file_identity.h"
#include "project/project.h"
#include "project/text_file.h"

namespace retort {

/// Whether the path names a model on its own, and not a project.
bool isModelFile(const std::string& path);

/// Whether the path ends as those of tables and workbooks do.
bool isDataFile(const std::string& path);

/// Whether the data came from the clipboard, and not from a file.
bool isPasted(const DataFile& file);

/// Gives the model the text of its file's bytes, converted if that is in another format. Returns the length of run that
/// such a file asks for. Throws InputError.
std::optional<double> takeModelText(ModelEntry& model, std::string_view bytes, const std::string& path);

/// The text of the project file. Throws InputError if the project is so large that it could not be opened again.
std::string checkedProjectText(const Project& project, const std::string& path);

/// Reads a project with its models and guide, but none of its data. A model file of any format gives a project of that
/// one model. Throws InputError.
Project loadProject(const std::string& path);

/// The files of the models, the guide and the data, as the project file names them.
NameList filesNamedBy(const Project& project);

/// The paths of the files that the project is read from in full: its own, its models, its guide and the data that it
/// holds in memory. None if `path` is empty.
NameList ownFilesOf(const Project& project, const std::string& path);

/// The paths of the data files that are read only when they are needed.
NameList dataFilesOf(const Project& project);

/// The own files and the data files together.
InputFiles inputsOf(const Project& project, const std::string& path);

/// The files that saving to `path` would write, with their contents: the models, guide and pasted data that differ from
/// `saved` or are among `lost`, and then the project file if it is. With no `saved`, all of them. For a model file as
/// `path`, there is no project file. An imported model or a data file is never written. Throws InputError for a project
/// that is too large.
FileSet filesToSave(const Project& project, const std::string& path, const Project* saved, const NameList& lost = {});

/// Whether a file has these contents; a project file may be laid out differently.
bool fileHolds(const std::string& path, const std::string& contents);

/// A name for a new file beside the project at `path`, which is neither among `taken` nor in that folder.
std::string unusedFile(const NameList& taken, const std::string& path, const std::string& stem,
                       const std::string& suffix);

/// A file name for a new model of the project at `path`, which neither the project nor its folder has yet.
std::string unusedModelFile(const Project& project, const std::string& path, const std::string& stem);

/// The same for a guide.
std::string unusedGuideFile(const Project& project, const std::string& path);

/// What the project at `path` is to call the data's file: its relative path, or for pasted text a name that is free.
std::string dataFileName(const DataEntry& data, const Project& project, const std::string& path);
std::string dataFileName(const DataEntry& data, const NameList& taken, const std::string& path);

} // namespace retort
