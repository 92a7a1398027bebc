#pragma once

#include "analyses/api/options.h"
#include "diagnosis/locate.h"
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

/// The detail of the kind `locate`.
struct LocatedCause {
    Verdict verdict = Verdict::NoMismatch;
    std::vector<Candidate> tied; ///< The best first.
    NameList outputs;
    Vector misses; ///< The mean size of the residuals that are left, for each output.
};

/// All that `candidates` may name.
NameList candidateNames(const Model& model, const ModelSource& source);

} // namespace retort
