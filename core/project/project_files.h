#pragma once

#include "project/project.h"
#include "project/text_file.h"

namespace retort {

/// Whether the path names a model on its own, and not a project.
bool isModelFile(const std::string& path);

/// Whether the path ends as those of tables and workbooks do.
bool isDataFile(const std::string& path);

/// Whether the data came from the clipboard, and not from a file.
bool isPasted(const DataFile& file);

/// Gives the model the text of its file's bytes, converted if that is XPPAUT's. Returns the length of run that such a
/// file asks for. Throws InputError.
std::optional<double> takeModelText(ModelEntry& model, std::string_view bytes, const std::string& path);

/// The text of the project file. Throws InputError if the project is so large that it could not be opened again.
std::string checkedProjectText(const Project& project, const std::string& path);

/// Reads a project with its models and guide, but none of its data. A model or XPPAUT file gives a project of that one
/// model. Throws InputError.
Project loadProject(const std::string& path);

/// The files that saving to `path` would write, with their contents: the models, guide and pasted data that differ from
/// `saved`, and then the project file if it does. With no `saved`, all of them. For a model file as `path`, there is no
/// project file. An XPPAUT file or a data file is never written. Throws InputError for a project that is too large.
FileSet filesToSave(const Project& project, const std::string& path, const Project* saved);

/// Writes those files, or for the path of a project in one file that one. Throws InputError or Cancelled, and has then
/// replaced nothing.
void saveProject(const Project& project, const std::string& path, const Project* saved, const Monitor& monitor = {});

/// Whether a file has these contents; a project file may be laid out differently.
bool fileHolds(const std::string& path, const std::string& contents);

/// The project as it would be saved at a new `path`, with each model in a file beside it. No file there is replaced by
/// other text, since another project may use it, except `modelOpenedAlone`. Data files stay where they are.
Project relocated(Project project, const std::string& path, const std::string& modelOpenedAlone);

/// A file name for a new model of the project at `path`, which neither the project nor its folder has yet.
std::string unusedModelFile(const Project& project, const std::string& path, const std::string& stem);

/// The same for a guide.
std::string unusedGuideFile(const Project& project, const std::string& path);

/// What the project at `path` is to call the data's file: its way from there, or for pasted text a name that is free.
std::string dataFileName(const DataEntry& data, const Project& project, const std::string& path);

} // namespace retort
