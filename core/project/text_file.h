#pragma once

#include "support/diagnostic.h"

#include <functional>

namespace retort {

/// Throws InputError.
std::string readBytes(const std::string& path, int mostBytes);

/// What readTextFile makes of a file's bytes. `path` is for messages. An encoding that was assumed is added to `notes`.
std::string decodedText(std::string_view bytes, const std::string& path, Warnings* notes = nullptr);

/// The file, which is Unicode or else Windows-1252, as UTF-8 with plain line feeds. Throws InputError.
std::string readTextFile(const std::string& path, int mostBytes);

/// Replaces the file all at once, so that a failure leaves the old one whole. Throws InputError.
void writeFileAtomically(const std::string& path, std::string_view contents);

/// Hands the contents of a file to its argument, piece by piece.
using FileProducer = std::function<void(const std::function<void(std::string_view)>&)>;

/// Paths with their contents.
using FileSet = std::vector<std::pair<std::string, std::string>>;

/// Replaces none of the files until all are written in full, so that a full disk leaves no mixture of old and new.
/// They are produced in their order. Throws InputError.
void writeFilesTogether(const std::vector<std::pair<std::string, FileProducer>>& files);
void writeFilesTogether(const FileSet& files);

/// Text that changes when the file does; empty if there is no file.
std::string stampOfFile(const std::string& path);

/// `file` as seen from the folder that holds `besideFile`.
std::string pathBeside(const std::string& besideFile, const std::string& file);

} // namespace retort
