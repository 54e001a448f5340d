#pragma once

#include <memory>
#include <vector>

#include "pipeline/cli/command.h"

namespace roadcut {

// Each is defined in the file of its name.

/// In the order in which the help lists them.
inline std::vector<std::unique_ptr<Command>> all_commands() {
    std::vector<std::unique_ptr<Command>> commands;
    return commands;
}

}  // namespace roadcut
