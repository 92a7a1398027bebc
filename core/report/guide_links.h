#pragma once

#include "project/performer.h"

// The links of a guide: "retort:NAME", which opens an item, with "?Tc=305&option.until=20" to change it first.
namespace retort {

bool isGuideLink(const std::string& target);

/// Makes the link's changes, and returns the item to show. Throws InputError or Cancelled, and the project may then be
/// half changed.
ItemId followLink(Project& project, const std::string& link, Performer& performer, const Monitor& monitor = {});

/// What is wrong with the links of the guide, when they are followed in their order.
std::vector<std::string> faultsOfGuide(Project project, Performer& performer);

/// The text with its links to an item of `project` led to the item's new name.
std::string withLinksRenamed(const std::string& text, const Project& project, const ItemId& item,
                             const std::string& name);

} // namespace retort
