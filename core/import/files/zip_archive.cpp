#include "import/files/zip_archive.h"

#include "import/files/file_bytes.h"
#include "support/text.h"

#include <zip.h>

#include <utility>

namespace retort {
namespace {

/// Plant data packs nearly as well as at the usual level, in a third of the time.
constexpr int packingLevel = 3;
constexpr std::time_t fixedTime = 946'728'000;
constexpr std::uint64_t unpackedBlockBytes = 1 << 14;

InputError archiveTooLarge(const std::string& path) {
    return {{path},
            "size-limit",
            "a project in one file has a limit of " + counted(mostArchiveBytes, "byte") + " when unpacked"};
}

zip* openArchive(const DataFile& file) {
    if (!file.contents) {
        // This refuses a missing file, which would otherwise be reported as damaged.
        sizeOfRegularFile(file.path);
        return zip_open(file.path.c_str(), ZIP_RDONLY, nullptr);
    }
    zip_source* source = zip_source_buffer_create(file.contents->data(), file.contents->size(), 0, nullptr);
    zip* archive = zip_open_from_source(source, ZIP_RDONLY, nullptr);
    if (archive == nullptr) {
        zip_source_free(source);
    }
    return archive;
}

std::string contentsOf(zip_source* source) {
    zip_stat_t state;
    zip_stat_init(&state);
    if (zip_source_stat(source, &state) != 0 || zip_source_open(source) != 0) {
        return {};
    }
    std::string bytes(state.size, '\0');
    const bool isWhole = zip_source_read(source, bytes.data(), bytes.size()) == std::ssize(bytes);
    zip_source_close(source);
    return isWhole ? bytes : std::string();
}

} // namespace

ArchiveReader::ArchiveReader(std::string path, std::shared_ptr<const std::string> contents)
    : file_{std::move(path), std::move(contents)}, archive_(openArchive(file_), zip_discard) {
    if (!archive_) {
        failAsDamaged("its list of contents cannot be read");
    }
}

std::vector<std::string> ArchiveReader::memberNames() const {
    std::vector<std::string> names(zip_get_num_entries(archive_.get(), 0));
    for (std::size_t index = 0; index < names.size(); ++index) {
        const char* name = zip_get_name(archive_.get(), index, 0);
        names[index] = name == nullptr ? "" : name;
    }
    return names;
}

std::string ArchiveReader::read(const std::string& member, int mostBytes) {
    const long index = zip_name_locate(archive_.get(), member.c_str(), 0);
    if (index < 0) {
        fail("file-error", "the file does not hold " + inQuotes(member));
    }
    ArchiveMember unpacking(*this, index);
    if (unpacking.size() > static_cast<std::uint64_t>(mostArchiveBytes - bytesRead_)) {
        throw archiveTooLarge(file_.path);
    }
    if (unpacking.size() > static_cast<std::uint64_t>(mostBytes)) {
        fail("size-limit", inQuotes(member) + " exceeds the limit of " + counted(mostBytes, "byte"));
    }
    std::string bytes;
    for (std::string block; !(block = unpacking.nextBlock()).empty();) {
        bytes += block;
    }
    bytesRead_ += std::ssize(bytes);
    return bytes;
}

void ArchiveReader::fail(MessageKind kind, const std::string& message) const {
    throw InputError({file_.path}, kind, message);
}

void ArchiveReader::failAsDamaged(const std::string& cause) const {
    fail("damaged-file", "the file is damaged or cut short (" + cause + "); save or copy it again");
}

ArchiveMember::ArchiveMember(const ArchiveReader& archive, long index)
    : archive_(&archive), file_(nullptr, zip_fclose) {
    zip* opened = archive.archive_.get();
    zip_stat_t entry;
    if (zip_stat_index(opened, index, 0, &entry) != 0) {
        archive.failAsDamaged(zip_strerror(opened));
    }
    if (entry.encryption_method != ZIP_EM_NONE) {
        archive.fail("unsupported", "the file is encrypted; save it without a password");
    }
    file_.reset(zip_fopen_index(opened, index, 0));
    if (!file_) {
        archive.failAsDamaged(zip_strerror(opened));
    }
    name_ = entry.name;
    size_ = entry.size;
    packedSize_ = entry.comp_size;
}

std::string ArchiveMember::nextBlock() {
    // Asking for one byte more than is declared reaches the checksum, or shows that the declared size is false.
    const std::uint64_t rest = size_ - unpacked_;
    std::string block(rest > unpackedBlockBytes ? unpackedBlockBytes : rest + 1, '\0');
    const long count = zip_fread(file_.get(), block.data(), block.size());
    const bool isTooLong = std::cmp_greater(count, rest);
    if (count < 0 || zip_error_code_zip(zip_file_get_error(file_.get())) != 0 || isTooLong) {
        archive_->failAsDamaged(inQuotes(name_) + ": " +
                                (isTooLong ? "too much data" : zip_file_strerror(file_.get())));
    }
    unpacked_ += count;
    block.resize(count);
    return block;
}

std::string archiveOf(const std::vector<std::pair<std::string, std::string>>& members, const std::string& path,
                      const Monitor& monitor) {
    const std::unique_ptr<zip_source, void (*)(zip_source*)> target(zip_source_buffer_create(nullptr, 0, 0, nullptr),
                                                                    zip_source_free);
    zip_source_keep(target.get());
    std::unique_ptr<zip, void (*)(zip*)> archive(zip_open_from_source(target.get(), ZIP_TRUNCATE, nullptr),
                                                 zip_discard);
    const auto require = [&](bool hasWorked) {
        if (!hasWorked) {
            monitor.throwIfCancelled();
            throw InputError({path}, "file-error", "the files could not be packed");
        }
    };
    require(archive != nullptr);
    long total = 0;
    for (const auto& [name, contents] : members) {
        total += std::ssize(contents);
        if (total > mostArchiveBytes) {
            throw archiveTooLarge(path);
        }
        zip_source* source = zip_source_buffer(archive.get(), contents.data(), contents.size(), 0);
        const zip_int64_t index = zip_file_add(archive.get(), name.c_str(), source, ZIP_FL_ENC_UTF_8);
        if (index < 0) {
            // The archive owns only the sources that it accepts.
            zip_source_free(source);
            throw InputError({path}, "file-error",
                             inQuotes(name) + " could not be packed (" + zip_strerror(archive.get()) + ")");
        }
        require(zip_set_file_compression(archive.get(), index, ZIP_CM_DEFLATE, packingLevel) == 0 &&
                zip_file_set_mtime(archive.get(), index, fixedTime, 0) == 0);
    }
    Monitor watched = monitor;
    zip_register_cancel_callback_with_state(
        archive.get(), [](zip*, void* state) { return static_cast<Monitor*>(state)->isCancelled() ? 1 : 0; }, nullptr,
        &watched);
    require(zip_close(archive.get()) == 0);
    static_cast<void>(archive.release());
    std::string bytes = contentsOf(target.get());
    require(!bytes.empty());
    return bytes;
}

} // namespace retort
