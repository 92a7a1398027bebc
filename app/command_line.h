#pragma once

namespace retort {

/// The whole program: reads the command line, and opens the window or runs a command. Returns the exit status.
int runCommandLine(int argc, char** argv);

} // namespace retort
