#pragma once

#include "analyses/api/analysis.h"

namespace retort {

/// Every kind of analysis that a project can hold.
const std::vector<AnalysisKind>& catalogue();

/// Null if there is no such kind.
const AnalysisKind* findKind(std::string_view name);

/// Where the user finds a kind.
struct Shelf {
    std::string family; ///< Its part of the menu.
    std::string page;   ///< Of the manual, with the section after a '#'.
};

/// `kind` is one of the catalogue's.
const Shelf& shelfOf(const AnalysisKind& kind);

} // namespace retort
