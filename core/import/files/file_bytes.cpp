#include "import/files/file_bytes.h"

#include "support/text.h"

#include <QFile>

#include <filesystem>

namespace retort {
namespace {

bool isBuiltIn(const std::string& path) {
    return path.starts_with(":/");
}

/// Qt takes any name that starts with a colon for a file that is built into the program.
std::shared_ptr<QFile> qtFileOf(const std::string& path) {
    return std::make_shared<QFile>(
        QString::fromStdString(path.starts_with(':') && !isBuiltIn(path) ? "./" + path : path));
}

} // namespace

long sizeOfRegularFile(const std::string& path) {
    if (isBuiltIn(path) && QFile::exists(QString::fromStdString(path))) {
        return QFile(QString::fromStdString(path)).size();
    }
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
      stream_(file_.contents ? nullptr : qtFileOf(file_.path)) {
    if (size_ > mostBytes) {
        throw InputError({path()}, "size-limit", "the file exceeds the limit of " + counted(mostBytes, "byte"));
    }
    if (stream_ && !stream_->open(QIODevice::ReadOnly | QIODevice::Unbuffered)) {
        throw InputError({path()}, "file-error", "cannot read the file: " + stream_->errorString().toStdString());
    }
}

std::string FileBytes::read(long offset, long count) {
    if (file_.contents) {
        return file_.contents->substr(offset, count);
    }
    std::string block(std::min(count, size_ - offset), '\0');
    if (!stream_->seek(offset) || stream_->read(block.data(), std::ssize(block)) != std::ssize(block)) {
        throw InputError({path()}, "file-error", "cannot read the file to its end; it may have changed meanwhile");
    }
    return block;
}

} // namespace retort
