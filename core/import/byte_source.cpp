#include "import/byte_source.h"

#include "import/limits.h"
#include "support/text.h"

#include <algorithm>
#include <filesystem>

namespace retort::importing {
namespace {

long sizeOfRegularFile(const std::string& path) {
    std::error_code error;
    const std::filesystem::file_status status = std::filesystem::status(path, error);
    if (status.type() == std::filesystem::file_type::not_found) {
        throw InputError({path}, "there is no such file");
    }
    if (!error && !is_regular_file(status)) {
        throw InputError({path}, is_directory(status) ? "this is a folder, not a file" : "this is not a regular file");
    }
    const std::uintmax_t size = std::filesystem::file_size(path, error);
    if (error) {
        throw InputError({path}, "the file cannot be opened: " + error.message());
    }
    return static_cast<long>(size);
}

} // namespace

ByteSource::ByteSource(DataFile file)
    : file_(std::move(file)), size_(file_.contents ? std::ssize(*file_.contents) : sizeOfRegularFile(file_.path)) {
    if (size_ > mostFileBytes) {
        throw InputError({file_.path}, "the file is larger than the limit of " + counted(mostFileBytes, "byte"));
    }
    if (!file_.contents) {
        stream_.open(file_.path, std::ios::binary);
        if (!stream_) {
            throw InputError({file_.path}, "the file cannot be opened; check that you may read it");
        }
    }
}

std::string ByteSource::read(long offset, long count) {
    if (file_.contents) {
        return file_.contents->substr(offset, count);
    }
    std::string bytes(std::min(count, size_ - offset), '\0');
    if (!stream_.seekg(offset).read(bytes.data(), std::ssize(bytes))) {
        throw InputError({file_.path}, "the file could not be read to its end; it may have changed meanwhile");
    }
    return bytes;
}

} // namespace retort::importing
