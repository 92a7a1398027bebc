#include "import/files/file_bytes.h"

#include "support/text.h"

#include <QFileInfo>

namespace retort {

long sizeOfRegularFile(const std::string& path) {
    const QFileInfo info(QString::fromStdString(path));
    if (!info.isFile()) {
        throw InputError({path}, "file-error",
                         info.exists() ? "this is a folder or a device, not a regular file" : "there is no such file");
    }
    return info.size();
}

FileBytes::FileBytes(DataFile file, long mostBytes)
    : file_(std::move(file)), size_(file_.contents ? std::ssize(*file_.contents) : sizeOfRegularFile(file_.path)),
      stream_(file_.contents ? nullptr : std::make_shared<QFile>(QString::fromStdString(file_.path))) {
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
