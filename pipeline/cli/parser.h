#pragma once

#include <optional>
#include <span>
#include <string>

#include "pipeline/cli/command.h"

namespace roadcut {

struct CommandSyntax {
    CommandHelp help;
    Options options;
};

struct ParsedArguments {
    /// The position of the subcommand to run, whose options have their values now.
    std::optional<std::size_t> command;
    /// Without a subcommand to run: the text for --help or --version.
    std::string answer;
};

/// Throws a UsageError for bad arguments.
ParsedArguments parse_arguments(int argc, const char* const* argv, std::span<const CommandSyntax> commands);

}  // namespace roadcut
