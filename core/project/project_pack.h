#pragma once

#include "project/project.h"

// A project as one file: a ZIP archive of the project file, its models, its guide and its data.
namespace retort {

inline constexpr const char* packSuffix = "retortz";

bool isPackFile(const std::string& path);

/// How messages name a file of the project at `path`, which is inside it or beside it.
std::string pathOfPart(const std::string& path, const std::string& file);

/// The project with its data in memory. It can name no file outside the archive. Throws InputError.
Project loadPack(const std::string& path);

/// The contents of the file. `path` is for messages. Throws InputError or Cancelled.
std::string packOf(Project project, const std::string& path, const Monitor& monitor = {});

} // namespace retort
