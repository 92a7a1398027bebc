#include "project/archive.h"

#include "support/diagnostic.h"
#include "support/text.h"

#include <zip.h>

#include <array>

namespace retort {
namespace {

/// Plant data packs nearly as well as at the usual level, in a third of the time.
constexpr int packingLevel = 3;
constexpr std::time_t fixedTime = 946'728'000;

InputError damage(const std::string& path, const std::string& cause) {
    return {{path}, "the file is damaged or cut short (" + cause + "); copy it again"};
}

InputError excess(const std::string& path) {
    return {{path}, "a project in one file has a limit of " + counted(mostArchiveBytes, "byte") + " when unpacked"};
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

ArchiveReader::ArchiveReader(const std::string& path)
    : path_(path), archive_(zip_open(path.c_str(), ZIP_RDONLY, nullptr), zip_discard) {
    if (!archive_) {
        throw stampOfFile(path).empty() ? InputError({path}, "there is no such file")
                                        : damage(path, "its list of contents cannot be read");
    }
}

std::string ArchiveReader::read(const std::string& member, int mostBytes) {
    zip_stat_t entry;
    if (zip_stat(archive_.get(), member.c_str(), 0, &entry) != 0) {
        throw InputError({path_}, "the file does not hold " + inQuotes(member));
    }
    if (entry.size > static_cast<zip_uint64_t>(mostArchiveBytes - bytesRead_)) {
        throw excess(path_);
    }
    if (entry.size > static_cast<zip_uint64_t>(mostBytes)) {
        throw InputError({path_}, inQuotes(member) + " exceeds the limit of " + counted(mostBytes, "byte"));
    }
    const std::unique_ptr<zip_file, int (*)(zip_file*)> file(zip_fopen_index(archive_.get(), entry.index, 0),
                                                             zip_fclose);
    if (!file) {
        throw damage(path_, zip_strerror(archive_.get()));
    }
    // In pieces, since the declared size may be false; and on to the end, where the checksum is compared.
    std::string bytes;
    std::array<char, 1 << 16> piece{};
    for (long count = 1; count > 0;) {
        count = zip_fread(file.get(), piece.data(), piece.size());
        if (count < 0 || bytes.size() + count > entry.size) {
            throw damage(path_, inQuotes(member) + " cannot be unpacked");
        }
        bytes.append(piece.data(), count);
    }
    bytesRead_ += std::ssize(bytes);
    return bytes;
}

std::string archiveOf(const FileSet& members, const std::string& path, const Monitor& monitor) {
    const std::unique_ptr<zip_source, void (*)(zip_source*)> target(zip_source_buffer_create(nullptr, 0, 0, nullptr),
                                                                    zip_source_free);
    zip_source_keep(target.get());
    std::unique_ptr<zip, void (*)(zip*)> archive(zip_open_from_source(target.get(), ZIP_TRUNCATE, nullptr),
                                                 zip_discard);
    const auto require = [&](bool hasWorked) {
        if (!hasWorked) {
            monitor.throwIfCancelled();
            throw InputError({path}, "the files could not be packed");
        }
    };
    require(archive != nullptr);
    long total = 0;
    for (const auto& [name, contents] : members) {
        total += std::ssize(contents);
        if (total > mostArchiveBytes) {
            throw excess(path);
        }
        zip_source* source = zip_source_buffer(archive.get(), contents.data(), contents.size(), 0);
        const zip_int64_t index = zip_file_add(archive.get(), name.c_str(), source, ZIP_FL_ENC_UTF_8);
        if (index < 0) {
            // The archive owns only the sources that it accepts.
            zip_source_free(source);
            throw InputError({path}, inQuotes(name) + " could not be packed (" + zip_strerror(archive.get()) + ")");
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
