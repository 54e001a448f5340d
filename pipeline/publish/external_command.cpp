#include "pipeline/publish/external_command.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <optional>
#include <utility>

#include "osm_import/io/file.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/process.h"

namespace roadcut {
namespace {

constexpr int kMillisecondsBetweenLooksAtChild = 10;
/// All that a pipe holds, so one read takes what a command that has ended left in it.
constexpr std::size_t kPipeBytes = std::size_t{1} << 16U;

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

/// Starts a program with these descriptors as its input and its outputs, and returns its id, or -1 with errno set. It
/// inherits no blocked or ignored signal, except for SIGHUP, which nohup means for it too.
pid_t start_child(ExternalCommand command, std::vector<std::string> environment, std::optional<int> input, int output) {
    const std::vector<char*> arguments = null_terminated_pointers(command.arguments);
    const std::vector<char*> variables = null_terminated_pointers(environment);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (input) {
        posix_spawn_file_actions_adddup2(&actions, *input, STDIN_FILENO);
    } else {
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    }
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) posix_spawn_file_actions_adddup2(&actions, output, stream);
    if (!command.working_folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, command.working_folder.c_str());

    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    sigset_t signals;
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigfillset(&signals);
    sigdelset(&signals, SIGHUP);
    posix_spawnattr_setsigdefault(&attributes, &signals);

    pid_t child = 0;
    const int error =
        posix_spawnp(&child, arguments.front(), &actions, &attributes, arguments.data(), variables.data());
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    errno = error;
    return error == 0 ? child : -1;
}

/// A command that prints into a pipe of ours. On the log itself, it would fail whenever that is full or has no reader.
class RunningCommand {
  public:
    RunningCommand(const ExternalCommand& command, std::vector<std::string> environment) {
        const std::string& program = command.arguments.front();
        std::array<int, 2> ends{};
        if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw_file_error(program, "run");
        output_ = ends[0];
        output_owner_.emplace(output_, program, "run");
        const File write_end(ends[1], program, "run");
        id_ = start_child(command, std::move(environment), std::nullopt, ends[1]);
        if (id_ < 0) throw_file_error(program, "run");
    }

    [[nodiscard]] pid_t id() const { return id_; }

    /// Waits a moment for output, and returns what there is.
    std::string read() {
        pollfd readable{has_ended_output_ ? -1 : output_, POLLIN, 0};
        if (::poll(&readable, 1, kMillisecondsBetweenLooksAtChild) <= 0) return "";
        std::string bytes(kPipeBytes, '\0');
        const ssize_t count = ::read(output_, bytes.data(), bytes.size());
        has_ended_output_ = count == 0;
        bytes.resize(count > 0 ? static_cast<std::size_t>(count) : 0);
        return bytes;
    }

    /// What still runs, such as an engine in the background, would die of a pipe without a reader. So `cat` takes over.
    void leave_output_to_cat() const {
        pollfd state{output_, POLLIN, 0};
        if (::poll(&state, 1, 0) == 1 && state.revents == POLLHUP) return;
        start_child({{"cat"}, "/"}, {}, output_, STDERR_FILENO);
    }

  private:
    pid_t id_ = -1;
    int output_ = -1;
    std::optional<File> output_owner_;
    bool has_ended_output_ = false;
};

}  // namespace

void run_external_command(const ExternalCommand& command, const std::map<std::string, std::string>& variables,
                          const std::function<void(std::string_view)>& log) {
    const std::string& program = command.arguments.front();
    RunningCommand child(command, environment_with(variables));
    int status = 0;
    for (pid_t ended = 0; ended != child.id();) {
        ended = ::waitpid(child.id(), &status, WNOHANG);
        if (ended < 0) throw_file_error(program, "wait for it");
        if (ended == 0 && stop_flag()) {
            ::kill(child.id(), SIGTERM);
            child.leave_output_to_cat();
            throw Stopped();
        }
        if (const std::string output = child.read(); !output.empty()) log(output);
    }
    child.leave_output_to_cat();
    if (WIFSIGNALED(status)) throw RunError(fmt::format("{} was ended by signal {}", program, WTERMSIG(status)));
    if (WEXITSTATUS(status) != 0) throw RunError(fmt::format("{} exited with status {}", program, WEXITSTATUS(status)));
}

}  // namespace roadcut
