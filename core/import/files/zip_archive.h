#pragma once

#include "import/import.h"

struct zip;
struct zip_file;

// ZIP archives: workbooks and packed projects. Nothing is ever unpacked onto the disk. All functions throw InputError.
namespace retort {

/// The most that `read` takes from one archive in all, or that archiveOf puts into one, when unpacked.
inline constexpr int mostArchiveBytes = 500'000'000;

class ArchiveReader {
public:
    /// Reads `contents` if it is given, and otherwise the file at `path`.
    explicit ArchiveReader(std::string path, std::shared_ptr<const std::string> contents = nullptr);

    /// The names of the members, by their index.
    std::vector<std::string> memberNames() const;

    /// Unpacks a whole member.
    std::string read(const std::string& member, int mostBytes);

    [[noreturn]] void fail(MessageKind kind, const std::string& message) const;
    [[noreturn]] void failAsDamaged(const std::string& cause) const;

private:
    friend class ArchiveMember;

    DataFile file_;
    std::unique_ptr<zip, void (*)(zip*)> archive_;
    long bytesRead_ = 0;
};

/// Unpacks one member block by block, and never beyond its declared size. The archive must outlive it.
class ArchiveMember {
public:
    ArchiveMember(const ArchiveReader& archive, long index);

    std::uint64_t size() const { return size_; }
    std::uint64_t packedSize() const { return packedSize_; }
    std::uint64_t bytesUnpacked() const { return unpacked_; }

    /// Empty at the end, by when the checksum has been verified.
    std::string nextBlock();

private:
    const ArchiveReader* archive_;
    std::string name_;
    std::unique_ptr<zip_file, int (*)(zip_file*)> file_;
    std::uint64_t size_ = 0;
    std::uint64_t packedSize_ = 0;
    std::uint64_t unpacked_ = 0;
};

/// Packs pairs of a name and contents. The same members give the same bytes. `path` is for messages. Throws Cancelled.
std::string archiveOf(const std::vector<std::pair<std::string, std::string>>& members, const std::string& path,
                      const Monitor& monitor = {});

} // namespace retort
