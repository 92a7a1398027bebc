#pragma once

#include "analyses/diagnosis/auxiliary.h"
#include "diagnosis/pcc_sampling.h"

// What the kinds `mrlr` and `pcc` share: they compare the same variables in the model's data and in the process's.
namespace retort {

OptionSpecs comparisonOptions();

struct Comparison : PairedColumns, AuxiliarySet {
    Warnings warnings; ///< They name the columns that were left out.

    /// If not, the variables are columns of the tables, and have no formulas.
    bool isAuxiliary() const { return !formulas.empty(); }

    /// "x1 = kLa*(CLs - CL)".
    std::string describe(int variable) const {
        return names[variable] + (isAuxiliary() ? " = " + formulas[variable] : "");
    }
};

/// The columns that `columns` names, or else the numeric columns of both tables, without the indices and inputs of a
/// parameter study.
Comparison comparisonOfColumns(const Request& request);

Comparison comparisonOfSet(const Request& request, const AuxiliarySet& set, const std::string& option);

/// Takes the variables from `auxiliary`, from `propose`, or else from the columns. All three throw InputError.
Comparison comparisonOf(const Request& request);

/// Lists the formulas, and offers to make those of a proposed set editable.
void addAuxiliary(Result& result, const Request& request, const Comparison& comparison);

/// What MRLR or PCC concludes.
struct ComparisonOutcome {
    Comparison comparison;
    Result result;
    bool isMismatch = false;
    int leader = -1;        ///< The variable that ranks first; -1 if several share that place.
    bool isFragile = false; ///< A small change of the method or of the samples could change the leader.
};

// These throw InputError or Cancelled.
ComparisonOutcome performMrlr(const Request& request);
ComparisonOutcome performPcc(const Request& request);

AnalysisKind mrlrKind();
AnalysisKind pccKind();

// For a table option whose keys the user makes up. The first offers `stem` with the lowest number that is free.
std::function<NameList(const OptionContext&)> numberedKey(const std::string& option, const std::string& stem);
std::string firstOutputName(const Model& model, const std::string& key);

} // namespace retort
