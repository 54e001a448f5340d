#pragma once

#include <span>
#include <string>

#include "pipeline/cli/parser.h"

namespace roadcut {

/// Scripts that make a shell complete these subcommands, their options and the options' values.
std::string bash_completion(std::span<const CommandSyntax> commands);
std::string zsh_completion(std::span<const CommandSyntax> commands);

}  // namespace roadcut
