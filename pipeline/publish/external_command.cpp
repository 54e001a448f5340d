#include "pipeline/publish/external_command.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <csignal>
#include <thread>

#include "pipeline/support/errors.h"
#include "pipeline/support/process.h"

namespace roadcut {
namespace {

constexpr std::chrono::milliseconds kPauseBetweenLooksAtChild{10};

std::vector<char*> null_terminated_pointers(std::vector<std::string>& texts) {
    std::vector<char*> pointers;
    pointers.reserve(texts.size() + 1);
    for (std::string& text : texts) pointers.push_back(text.data());
    pointers.push_back(nullptr);
    return pointers;
}

std::vector<std::string> environment_with(const std::map<std::string, std::string>& variables) {
    std::vector<std::string> entries;
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string text = *entry;
        if (!variables.contains(text.substr(0, text.find('=')))) entries.push_back(text);
    }
    for (const auto& [name, value] : variables) entries.push_back(fmt::format("{}={}", name, value));
    return entries;
}

pid_t start_child(ExternalCommand command, std::vector<std::string> environment) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    // Our stdout is for results, which may be JSON.
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    if (!command.working_folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, command.working_folder.c_str());
    const std::vector<char*> arguments = null_terminated_pointers(command.arguments);
    pid_t child = 0;
    const int error = posix_spawnp(&child, arguments.front(), &actions, nullptr, arguments.data(),
                                   null_terminated_pointers(environment).data());
    posix_spawn_file_actions_destroy(&actions);
    errno = error;
    if (error != 0) throw_file_error(command.arguments.front(), "run");
    return child;
}

}  // namespace

void run_external_command(const ExternalCommand& command, const std::map<std::string, std::string>& variables) {
    const std::string& program = command.arguments.front();
    const pid_t child = start_child(command, environment_with(variables));
    int status = 0;
    for (pid_t ended = 0; (ended = ::waitpid(child, &status, WNOHANG)) != child;) {
        if (ended < 0) throw_file_error(program, "wait for it");
        if (stop_flag()) {
            ::kill(child, SIGTERM);
            throw Stopped();
        }
        std::this_thread::sleep_for(kPauseBetweenLooksAtChild);
    }
    if (WIFSIGNALED(status)) throw RunError(fmt::format("{} was ended by signal {}", program, WTERMSIG(status)));
    if (WEXITSTATUS(status) != 0) throw RunError(fmt::format("{} exited with status {}", program, WEXITSTATUS(status)));
}

}  // namespace roadcut
