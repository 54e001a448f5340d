#pragma once

#include <memory>
#include <span>
#include <vector>

#include "pipeline/cli/parser.h"

namespace roadcut {

/// What each of the commands accepts, with --quiet, which all have. The parser and the completions both start here.
inline std::vector<CommandSyntax> declare_commands(std::span<const std::unique_ptr<Command>> commands, bool& quiet) {
    std::vector<CommandSyntax> syntax(commands.size());
    for (std::size_t i = 0; i < commands.size(); ++i) {
        syntax[i].help = commands[i]->help();
        commands[i]->declare(syntax[i].options);
        syntax[i].options.flag("-q,--quiet", quiet, "Log only warnings and errors");
    }
    return syntax;
}

}  // namespace roadcut
