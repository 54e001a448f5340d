#pragma once

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <functional>
#include <ostream>
#include <string>
#include <vector>

#include "tests/support/temporary_folder.h"

namespace roadcut::testing {

struct ProgramResult {
    /// The exit status, or 128 plus the signal that ended the program, as in a shell.
    int status = 0;
    std::string out;
    std::string err;
};

inline std::ostream& operator<<(std::ostream& stream, const ProgramResult& result) {
    return stream << "status " << result.status << "\nstdout: " << result.out << "\nstderr: " << result.err;
}

/// A running program, which is killed if nobody waits for it.
class Process {
  public:
    /// `prepare` runs in the child just before the program, to set limits or the environment.
    explicit Process(std::vector<std::string> command, const std::function<void()>& prepare = {}) {
        std::vector<char*> arguments;
        arguments.reserve(command.size() + 1);
        for (std::string& word : command) arguments.push_back(word.data());
        arguments.push_back(nullptr);
        const std::string out = streams_ / "out";
        const std::string err = streams_ / "err";
        id_ = fork();
        if (id_ < 0) throw std::system_error(errno, std::generic_category(), "fork");
        if (id_ > 0) return;
        dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
        dup2(open(out.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600), STDOUT_FILENO);
        dup2(open(err.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600), STDERR_FILENO);
        if (prepare) prepare();
        execvp(arguments[0], arguments.data());
        _exit(kNotFound);
    }
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process() {
        send(SIGKILL);
        if (id_ > 0) waitpid(id_, nullptr, 0);
    }

    void send(int signal) const {
        if (id_ > 0) kill(id_, signal);
    }

    [[nodiscard]] std::string err_so_far() const { return file_bytes(streams_ / "err"); }

    ProgramResult wait() {
        int status = 0;
        waitpid(id_, &status, 0);
        id_ = 0;
        return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), file_bytes(streams_ / "out"),
                err_so_far()};
    }

    /// The status of a program that is not installed.
    static constexpr int kNotFound = 127;

  private:
    TemporaryFolder streams_;
    pid_t id_ = 0;
};

/// Runs the roadcut program that was built with these tests.
inline ProgramResult run_roadcut(std::vector<std::string> arguments, const std::function<void()>& prepare = {}) {
    arguments.insert(arguments.begin(), ROADCUT_PROGRAM);
    return Process(std::move(arguments), prepare).wait();
}

}  // namespace roadcut::testing
