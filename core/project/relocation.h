#pragma once

#include "project/project.h"

// Saving a project under a new name.
namespace retort {

/// What becomes of the file of a model that was opened on its own, when a project is made of it.
enum class LoneModel {
    Copied,
    Adopted, ///< Unless it lies in another folder, or another project there uses it.
};

/// The project as it would be saved at `path`, with its models, its guide and the data that it holds in new files
/// beside it, so that no later edit reaches a file of another project. Data files stay where they are, since Retort
/// never writes to them. `formerPath` may be empty.
Project relocated(Project project, const std::string& path, const std::string& formerPath, LoneModel lone);

/// Gives the files of another state of the project, from its history, the names that those of `before` have in
/// `placed`, which is `before` relocated to `path`.
void relocateAlike(Project& other, const Project& before, const Project& placed, const std::string& path);

} // namespace retort
