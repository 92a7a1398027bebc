#pragma once

#include "project/text_file.h"
#include "support/monitor.h"

#include <memory>

struct zip;

// ZIP archives, of which nothing is ever unpacked onto the disk.
namespace retort {

/// All that is taken from one archive, or put into it, when unpacked.
inline constexpr int mostArchiveBytes = 500'000'000;

/// Throws InputError.
class ArchiveReader {
public:
    explicit ArchiveReader(const std::string& path);

    std::string read(const std::string& member, int mostBytes);

private:
    std::string path_;
    std::unique_ptr<zip, void (*)(zip*)> archive_;
    long bytesRead_ = 0;
};

/// The same files give the same bytes. `path` is for messages. Throws InputError or Cancelled.
std::string archiveOf(const FileSet& members, const std::string& path, const Monitor& monitor = {});

} // namespace retort
