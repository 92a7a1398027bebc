#pragma once

#include "report/report_text.h"
#include "support/monitor.h"

// The contents of a report's files. Any thread may make them. Both throw Cancelled.
namespace retort {

/// One file, which holds its figures as SVG and loads nothing.
std::string reportHtml(const Report& report, const Monitor& monitor = {});

/// A4 pages, with the figures as vectors.
std::string reportPdf(const Report& report, const Monitor& monitor = {});

} // namespace retort
