#pragma once

#include "pipeline/cli/command.h"

namespace roadcut {

/// The whole program: parses the arguments, runs the subcommand, and turns every error into a message.
ExitStatus run_command_line(int argc, const char* const* argv);

}  // namespace roadcut
