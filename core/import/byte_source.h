#pragma once

#include "import/import.h"

#include <fstream>

namespace retort::importing {

/// The bytes of a regular file within the limits, or of pasted text.
class ByteSource {
public:
    /// Throws InputError.
    explicit ByteSource(DataFile file);

    const DataFile& file() const { return file_; }
    long size() const { return size_; }

    /// Appends up to `count` bytes, starting at `offset`, and returns how many there were.
    long read(long offset, long count, std::string& into);

    std::string firstBytes(long count);

private:
    DataFile file_;
    std::ifstream stream_;
    long size_ = 0;
};

} // namespace retort::importing
