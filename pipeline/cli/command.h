#pragma once

#include <string>
#include <vector>

#include "pipeline/cli/options.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {

enum class ExitStatus { kSuccess = 0, kFailure = 1, kBadUsage = 2 };

struct CommandHelp {
    std::string name;
    /// One line, without a full stop.
    std::string summary;
    /// Whole command lines, each of which may end in a "# comment".
    std::vector<std::string> examples;
};

/// A subcommand. It keeps the values of its options as members.
class Command {
  public:
    virtual ~Command() = default;

    [[nodiscard]] virtual CommandHelp help() const = 0;

    virtual void declare(Options& options) = 0;

    /// Runs in a oneTBB arena of --threads threads. A UsageError ends the program with status 2 and any other
    /// exception with status 1, after its message.
    virtual ExitStatus run(Terminal& terminal) = 0;
};

}  // namespace roadcut
