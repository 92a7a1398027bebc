#pragma once

#include "project/file_identity.h"

#include <QJsonObject>

// Retort replaces and removes only those files of an output folder that it wrote, and that nobody has changed since.
namespace retort {

inline constexpr const char* resultRecordName = "result.json";
/// For the composed figures, which lie beside the folders of the analyses. No name in a project starts with a dot.
inline constexpr const char* figureRecordName = ".figures.json";

/// CRC-32, which shows an edit and takes next to no time even for a long table.
class FileChecksum {
public:
    void add(std::string_view bytes);
    QString text() const;

private:
    unsigned long crc_ = 0;
};

/// What a JSON file says of the files that Retort wrote into its folder.
class OutputRecord {
public:
    OutputRecord(std::string folder, std::string name, const InputFiles& inputs);

    const std::string& folder() const { return folder_; }
    std::string path() const { return pathOf(name_); }
    std::string pathOf(const std::string& file) const { return folder_ + "/" + file; }

    /// The names that it lists, whatever has become of their files.
    std::vector<std::string> files() const;

    /// By name; empty for a record of release 0.2.
    QJsonObject checksums() const { return record_["crc32"].toObject(); }

    /// Whether there is no such file, or it is no input and is as Retort wrote it.
    bool mayReplace(const std::string& file) const;

    /// Throws InputError, with the reason, if the record itself or one of `files` may not be replaced.
    void requireReplaceable(const std::vector<std::string>& files) const;

    /// The text of a record with these entries, for files with these checksums.
    static std::string textOf(QJsonObject entries, const QJsonObject& checksums);

private:
    enum class Authorship { Retort, Edited, Foreign };

    Authorship authorshipOf(const std::string& file) const;

    std::string folder_;
    std::string name_;
    const InputFiles& inputs_;
    QJsonObject record_; ///< Empty unless Retort wrote it.
};

} // namespace retort
