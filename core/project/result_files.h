#pragma once

#include "analyses/api/analysis.h"
#include "project/file_identity.h"

// Writing results. No input is replaced or removed, nor any file that Retort did not write or that has been changed
// since: such a file in the way is an InputError, and so is one that cannot be written. The folder is then as it was.
namespace retort {

/// Throws InputError.
void makeFolder(const std::string& folder);

/// Whether `folder` holds a file that some result could not replace. Throws InputError if no result could be written.
bool mayObstructResult(const std::string& folder, const InputFiles& inputs);

/// Throws what writeResult would for a file in the way, and writes nothing.
void checkResultFolder(const Result& result, const std::string& folder, const std::vector<ResultFile>& figures,
                       const InputFiles& inputs);

/// Writes result.json, one CSV file a table, its other files and `figures` into `folder`. The files of an earlier
/// result there are removed, so that none is taken for new.
void writeResult(const Result& result, const std::string& folder, const std::vector<ResultFile>& figures,
                 const InputFiles& inputs = {});

/// Throws what writeComposedFigure would for a file in the way, and writes nothing.
void checkComposedFigures(const NameList& files, const std::string& folder, const InputFiles& inputs);

/// Writes a figure, in each of its formats, into the folder that holds those of the results.
void writeComposedFigure(const std::vector<ResultFile>& files, const std::string& folder, const InputFiles& inputs);

} // namespace retort
