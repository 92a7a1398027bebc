#pragma once

#include "support/diagnostic.h"

#include <optional>

namespace retort {

/// A file of another program, converted to the model language.
struct ImportedModel {
    std::string modelText;       ///< It is known to compile.
    Warnings notes;              ///< What was ignored, renamed, or read in a way that may surprise.
    std::optional<double> until; ///< The end time of a simulation, if the file gives one.
};

/// A format in which Retort reads models, and never writes them. A new one needs a folder and a row in modelFormats.
struct ModelFormat {
    std::string name;                  ///< For a file dialog, such as "XPPAUT models".
    std::vector<std::string> suffixes; ///< In lower case and with the point, such as ".ode".
    /// `contents` are the file's bytes, decoded to UTF-8. Throws InputError, with a place in `fileName`.
    ImportedModel (*import)(const std::string& fileName, std::string_view contents) = nullptr;
};

const std::vector<ModelFormat>& modelFormats();

/// The format that a path's suffix names, in any case. Null for other files, such as Retort's own models.
const ModelFormat* modelFormatOf(std::string_view path);

/// The patterns of all formats, such as "*.ode", separated by blanks as a file dialog needs them.
std::string modelFormatPatterns();

} // namespace retort
