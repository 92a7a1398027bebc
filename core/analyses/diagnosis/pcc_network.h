#pragma once

#include "analyses/api/analysis.h"
#include "diagnosis/decorrelation.h"

// The links by which `pcc` decorrelates: how the options give them, and how the user sees and edits them.
namespace retort {

OptionSpecs networkOptions();

/// By the method that `decorrelate` names, and then as the user has edited them. Throws InputError or Cancelled.
Links linksOf(const Request& request, const NameList& names, const Repetitions& model);

/// Adds the table `links`, the figure `network`, and what a click on that offers.
void addNetwork(Result& result, const Options& options, const NameList& names, const Links& links);

} // namespace retort
