#pragma once

#include <map>
#include <string>
#include <vector>

// One file may have many paths: relative and absolute ones, and those through symbolic and hard links.
namespace retort {

/// Whether the name is taken, be it only by a link that leads nowhere.
bool isOccupied(const std::string& path);

/// The absolute path without symbolic links. The file need not exist.
std::string resolvedPath(const std::string& path);

bool isSameFile(const std::string& path, const std::string& other);

/// Files that are read, and that no output may therefore replace or remove.
class InputFiles {
public:
    InputFiles() = default;
    explicit InputFiles(const std::vector<std::string>& paths);

    bool contains(const std::string& path) const;

    /// Throws InputError if writing to `path` would replace one of them.
    void protectFrom(const std::string& path) const;

private:
    using Inode = std::pair<unsigned long, unsigned long>; ///< The device, and the file's number on it.

    static Inode inodeOf(const std::string& path);

    std::map<Inode, std::string> paths_;
};

} // namespace retort
