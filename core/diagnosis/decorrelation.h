#pragma once

#include "diagnosis/partial_correlation.h"
#include "support/basics.h"
#include "support/monitor.h"

namespace retort {

/// A link is kept if it is found in more than this share of the repetitions.
inline constexpr double leastLinkFrequency = 0.4;

/// `from` is a regressor of `to`.
struct Link {
    int from = 0;
    int to = 0;
    double frequency = notANumber; ///< NaN for one that the user gave.
};

using Links = std::vector<Link>;

/// The causal network of Rato and Reis (2015). A link must stay significant given any one or two other variables, and
/// gets the direction whose regression creates the fewest new links. The network has no cycle. Throws Cancelled.
Links networkLinks(const Repetitions& model, const Monitor& monitor = {});

/// Links each variable to those that are significant in its regression on all others.
Links regressionLinks(const Repetitions& model);

/// Whether a chain of links leads from one variable to the other.
bool leadsTo(const Links& links, int from, int to);

/// Replaces each variable by its residual on its regressors, as fitted once to all the model's repetitions.
class Decorrelation {
public:
    Decorrelation(const Repetitions& model, const Links& links);

    Repetitions applied(Repetitions repetitions) const;

    /// The variables that their regressors determine, so that only rounding error is left of them.
    const std::vector<int>& emptied() const { return emptied_; }

private:
    Matrix transform_;
    std::vector<int> emptied_;
};

/// The variables that are linear combinations of the others.
std::vector<int> dependentVariables(const Repetitions& model);

} // namespace retort
