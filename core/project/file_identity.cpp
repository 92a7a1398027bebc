#include "project/file_identity.h"

#include "support/diagnostic.h"

#include <sys/stat.h>

#include <filesystem>

namespace retort {

bool isOccupied(const std::string& path) {
    std::error_code error;
    return std::filesystem::exists(std::filesystem::symlink_status(path, error));
}

std::string resolvedPath(const std::string& path) {
    std::error_code error;
    const std::filesystem::path resolved =
        std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
    return error ? path : resolved.string();
}

bool isSameFile(const std::string& path, const std::string& other) {
    std::error_code error;
    return std::filesystem::equivalent(path, other, error) || resolvedPath(path) == resolvedPath(other);
}

InputFiles::InputFiles(const std::vector<std::string>& paths) {
    for (const std::string& path : paths) {
        paths_.emplace(inodeOf(path), path);
    }
    paths_.erase(Inode());
}

/// Zeros if there is no such file.
InputFiles::Inode InputFiles::inodeOf(const std::string& path) {
    struct stat status {};
    return stat(path.c_str(), &status) == 0 ? Inode(status.st_dev, status.st_ino) : Inode();
}

bool InputFiles::contains(const std::string& path) const {
    return paths_.contains(inodeOf(path));
}

void InputFiles::protectFrom(const std::string& path) const {
    if (const auto input = paths_.find(inodeOf(path)); input != paths_.end()) {
        throw InputError({path}, "input-in-the-way",
                         "the project reads this file" + (input->second == path ? "" : " as " + input->second) +
                             ", so it is not replaced; write to another place");
    }
}

} // namespace retort
