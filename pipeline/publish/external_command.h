#pragma once

#include <map>
#include <string>

#include "pipeline/config/build_config.h"

namespace roadcut {

/// Runs a command to its end, with these variables added to the environment and its output on stderr. Throws a
/// RunError unless it succeeds. A stop signal is passed on to it.
void run_external_command(const ExternalCommand& command, const std::map<std::string, std::string>& variables);

}  // namespace roadcut
