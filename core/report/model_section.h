#pragma once

#include "report/report_text.h"

namespace retort {

/// One line of a model as HTML, with derivatives, powers and indices as they are printed. Names stay as they are
/// written.
std::string equationHtml(std::string_view line);

/// The equations and the tables of values. Without `model`, which is null if the text does not compile, only the text.
void writeModel(ReportWriter& writer, const std::string& text, const Model* model);

} // namespace retort
