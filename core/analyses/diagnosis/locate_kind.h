#pragma once

#include "analyses/api/analysis.h"
#include "diagnosis/localisation.h"
#include "model/editing/text_edits.h"

namespace retort {

/// A parameter, an initial state or a term that may be the cause of a mismatch.
struct Candidate {
    std::string name;
    std::string multiplied; ///< The parameter or state that carries its multiplier.
    Place place;
    double value = notANumber; ///< NaN for a term, and for an input that the data gives.
    std::optional<AdditiveTerm> term;
};

struct LocateOutcome {
    Result result;
    Localisation localisation;
    std::vector<Candidate> tied; ///< The best candidate, and those that the data cannot tell from it.
    NameList outputs;
};

/// Throws InputError or Cancelled.
LocateOutcome performLocate(const Request& request);

AnalysisKind locateKind();

/// Every name that the option `candidates` accepts.
NameList candidateNames(const Model& model, const ModelSource& source);

} // namespace retort
