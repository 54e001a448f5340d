#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace roadcut {

/// A program and its arguments, which run without a shell. No arguments mean no command.
struct ExternalCommand {
    std::vector<std::string> arguments;
    std::filesystem::path working_folder;
};

/// Runs a command to its end, with these variables added to the environment. `log` gets what it prints.
/// Throws a RunError unless it succeeds. A stop signal is passed on to it.
void run_external_command(const ExternalCommand& command, const std::map<std::string, std::string>& variables,
                          const std::function<void(std::string_view)>& log);

}  // namespace roadcut
