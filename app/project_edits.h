#pragma once

#include "panels/project_tree.h"

// Changes to the structure of a project.
namespace retort {

bool contains(const Project& project, const ItemId& item);

/// The first model; its name is empty if there is none.
ItemId firstItem(const Project& project);

/// Adds a small model to start from. `path` is the project's, or empty.
ItemId addModel(Project& project, const std::string& path);

/// Adds an analysis that takes over what it can from the desk's complete options.
ItemId addAnalysis(Project& project, const AnalysisKind& kind, const std::string& model, const OptionValues& desk);

ItemId duplicate(Project& project, const ItemId& item, const std::string& path);

/// Why the item cannot be given this name; empty if it can.
std::string faultOfNewName(const Project& project, const ItemId& item, const std::string& name);
void rename(Project& project, const ItemId& item, const std::string& name);

/// A model takes its analyses with it.
void remove(Project& project, const ItemId& item);

/// Every entry for the same file gets the text. One from an XPPAUT file gets a model file of its own to hold it.
void setModelText(Project& project, const std::string& model, const std::string& text, const std::string& path);

} // namespace retort
