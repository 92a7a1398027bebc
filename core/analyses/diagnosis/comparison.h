#pragma once

#include "analyses/diagnosis/auxiliary.h"

// What the kinds `mrlr` and `pcc` share: the same variables in a table of the model's and one of the process's.
namespace retort {

OptionSpecs comparisonOptions();

struct Comparison {
    NameList names;
    AuxiliarySet auxiliary; ///< Empty where columns are compared as they are.
    std::vector<SharedColumn> model;
    std::vector<SharedColumn> process;
    Warnings warnings; ///< Of the columns that were left out.

    /// "x1 = kLa*(CLs - CL)".
    std::string describe(int variable) const;
};

/// The columns that `columns` names, or else those of numbers in both tables that are no indices or inputs of a
/// campaign.
Comparison comparisonOfColumns(const Request& request);

Comparison comparisonOfSet(const Request& request, const AuxiliarySet& set, const std::string& option);

/// By `auxiliary`, by `propose`, or else by the columns. All three throw InputError.
Comparison comparisonOf(const Request& request);

/// Lists the formulas, and offers to make those of a proposed set editable.
void addAuxiliary(Result& result, const Request& request, const Comparison& comparison);

/// The detail of both kinds.
struct Pointer {
    Comparison comparison;
    int leader = -1;
    bool isClear = false; ///< Otherwise the method sees no mismatch.
    bool isFragile = false;
};

// For a table whose keys the user makes up.
/// Offers `stem` with the first number that is free in the option.
std::function<NameList(const OptionContext&)> numberedKey(const std::string& option, const std::string& stem);
std::string firstOutputName(const Model& model, const std::string& key);

} // namespace retort
