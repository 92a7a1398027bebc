#include "import/files/file_bytes.h"

#include "support/text.h"

#include <filesystem>

namespace retort {

long sizeOfRegularFile(const std::string& path) {
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(path, error);
    if (error == std::errc::is_a_directory || error == std::errc::not_supported) {
        throw InputError({path}, "file-error", "this is a folder or a device, not a regular file");
    }
    if (error) {
        const bool isAbsent = error == std::errc::no_such_file_or_directory;
        throw InputError({path}, "file-error",
                         isAbsent ? "there is no such file" : "cannot read the file: " + error.message());
    }
    return static_cast<long>(size);
}

FileBytes::FileBytes(DataFile file, long mostBytes)
    : file_(std::move(file)), size_(file_.contents ? std::ssize(*file_.contents) : sizeOfRegularFile(file_.path)),
      stream_(file_.contents ? "" : file_.path, std::ios::binary) {
    if (size_ > mostBytes) {
        throw InputError({path()}, "size-limit", "the file exceeds the limit of " + counted(mostBytes, "byte"));
    }
    if (!file_.contents && !stream_) {
        throw InputError({path()}, "file-error", "cannot read the file; check that you have permission");
    }
}

std::string FileBytes::read(long offset, long count) {
    if (file_.contents) {
        return file_.contents->substr(offset, count);
    }
    std::string block(std::min(count, size_ - offset), '\0');
    if (!stream_.seekg(offset).read(block.data(), std::ssize(block))) {
        throw InputError({path()}, "file-error", "cannot read the file to its end; it may have changed meanwhile");
    }
    return block;
}

} // namespace retort
