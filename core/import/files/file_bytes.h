#pragma once

#include "import/import.h"

class QFile;

namespace retort {

/// Throws InputError for a missing file, a folder or a device.
long sizeOfRegularFile(const std::string& path);

/// The bytes of a regular file, of a file built into the program or of pasted text, within a size limit. Throws
/// InputError.
class FileBytes {
public:
    FileBytes(DataFile file, long mostBytes);

    const std::string& path() const { return file_.path; }
    long size() const { return size_; }

    /// Gives fewer than `count` bytes only at the end of the file.
    std::string read(long offset, long count);
    std::string readAll() { return read(0, size_); }

private:
    DataFile file_;
    long size_;
    std::shared_ptr<QFile> stream_; ///< Null for pasted text.
};

} // namespace retort
