#pragma once

#include "import/import.h"

#include <fstream>

namespace retort::importing {

/// The bytes of a regular file within the limits, or of pasted text. Throws InputError.
class ByteSource {
public:
    explicit ByteSource(DataFile file);

    const DataFile& file() const { return file_; }
    long size() const { return size_; }

    /// Up to `count` bytes, starting at `offset`.
    std::string read(long offset, long count);

private:
    DataFile file_;
    std::ifstream stream_;
    long size_ = 0;
};

} // namespace retort::importing
