#pragma once

#include "analyses/api/analysis.h"
#include "estimation/observed_model.h"

// What the analyses of observability and the estimators have in common.
namespace retort {

OptionSpec estimateOption();

/// From `measured` and `estimate`, for a model of at most `mostStates` with those. Throws InputError.
ObservationPlan observationPlanOf(const Request& request, int mostStates);

/// Throws InputError.
ObservedModel observedModelOf(const Request& request, const Setting& setting, const ObservationPlan& plan);

/// `usual` with the numbers that an option gives for some of `names`. Throws InputError for any other name, saying that
/// it is not `what`.
Vector numbersFor(const Options& options, const std::string& option, const NameList& names, Vector usual,
                  const std::string& what);

/// Tells the form which names an option takes, and the numbers in use.
void offerNumbers(Result& result, const std::string& option, const NameList& names, const Vector& numbers);

/// "CA and T".
std::string namesText(const ObservedModel& observed, const std::vector<int>& outputs);

/// For OptionSpec::onEdit of a list of names: removes from the `tables` the entries of names that the list has lost.
std::function<void(OptionValues&, const OptionContext&)> dropEntriesOfRemoved(const std::string& list,
                                                                              const NameList& tables);

} // namespace retort
