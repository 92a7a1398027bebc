#pragma once

#include "analyses/api/analysis.h"
#include "report/report_text.h"
#include "report/table_words.h"

namespace retort {

/// The conclusion, the warnings, the leading figures and the small tables of the analysis `name`, and what is left out.
void writeResultSection(ReportWriter& writer, const std::string& name, const Result& result,
                        const UsersNames& own = {});

} // namespace retort
