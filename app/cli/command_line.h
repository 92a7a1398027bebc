#pragma once

#include "cli/graphics.h"

namespace retort {

/// The whole program: reads the command line, and opens the window or runs a command. Returns the exit status.
int runCommandLine(int argc, char** argv, Graphics& graphics);

} // namespace retort
