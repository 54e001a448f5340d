#pragma once

#include <memory>
#include <vector>

#include "pipeline/cli/command.h"

namespace roadcut {

// Each is defined in the file of its name.
std::unique_ptr<Command> build_command();
std::unique_ptr<Command> rollback_command();
std::unique_ptr<Command> check_command();
std::unique_ptr<Command> import_command();
std::unique_ptr<Command> order_command();
std::unique_ptr<Command> separate_command();
std::unique_ptr<Command> evaluate_command();
std::unique_ptr<Command> trial_command();
std::unique_ptr<Command> verify_command();
std::unique_ptr<Command> route_command();
std::unique_ptr<Command> generate_command();
std::unique_ptr<Command> completion_command();

/// In the order in which the help lists them.
inline std::vector<std::unique_ptr<Command>> all_commands() {
    std::vector<std::unique_ptr<Command>> commands;
    commands.push_back(build_command());
    commands.push_back(rollback_command());
    commands.push_back(check_command());
    commands.push_back(import_command());
    commands.push_back(order_command());
    commands.push_back(separate_command());
    commands.push_back(evaluate_command());
    commands.push_back(trial_command());
    commands.push_back(verify_command());
    commands.push_back(route_command());
    commands.push_back(generate_command());
    commands.push_back(completion_command());
    return commands;
}

}  // namespace roadcut
