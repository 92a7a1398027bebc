#pragma once

#include "analyses/api/analysis.h"
#include "estimation/observed_model.h"

// What the analyses of observability and the estimators have in common.
namespace retort {

/// The option `measured`. A name that is removed from it is also removed from the `tables`.
OptionSpec measuredOption(const NameList& tables);
OptionSpec estimateOption();

/// Reads `measured` and `estimate`. States and estimated parameters may number `mostStates`. Throws InputError.
ObservationPlan observationPlanOf(const Request& request, int mostStates);

/// Throws InputError.
ObservedModel observedModelOf(const Request& request, const Setting& setting, const ObservationPlan& plan);

/// The position of a table option's `key` among `names`. Throws InputError, saying that the key is not `what`.
int indexIn(const Options& options, const std::string& option, const std::string& key, const NameList& names,
            const std::string& what);

/// A number for each of `names`: that of the option, or else that of `defaults`. Throws InputError as indexIn does.
Vector numbersFor(const Options& options, const std::string& option, const NameList& names, Vector defaults,
                  const std::string& what);

/// Tells the form which names an option takes, and the numbers in use.
void offerNumbers(Result& result, const std::string& option, const NameList& names, const Vector& numbers);

NameList outputNames(const ObservedModel& observed, const std::vector<int>& outputs);

} // namespace retort
