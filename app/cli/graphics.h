#pragma once

#include "report/report_text.h"

#include <QString>

namespace retort {

/// What the command line needs of the widgets. Their libraries take longer to load than many analyses take to run, so
/// the program `retort` does without them, and hands over to `retort-gui` when it needs them.
class Graphics {
public:
    virtual ~Graphics() = default;

    /// Returns the exit status once the window is closed. `file` may be empty.
    virtual int openWindow(const QString& file) = 0;

    /// Prepares for the functions below, without a display.
    virtual void startDrawing() = 0;
    virtual std::string figureFile(const Figure& figure, const std::string& suffix) = 0;
    virtual std::string figureFile(const Sheet& sheet, const std::string& suffix) = 0;
    /// Empty if the sheet has room for its text.
    virtual std::string warningOfLayout(const Sheet& sheet) = 0;
    virtual std::string reportFile(const Report& report, const std::string& suffix) = 0;
};

} // namespace retort
