#include "pipeline/support/process.h"

#include <fcntl.h>
#include <malloc.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <fstream>
#include <string>
#include <thread>

#include "osm_import/io/output_file.h"
#include "pipeline/support/errors.h"
#include "pipeline/support/numbers.h"
#include "separator/support/thread_team.h"

namespace roadcut {

namespace fs = std::filesystem;

namespace {

constexpr unsigned kSecondsToUnwind = 2;

/// The signal that asked for the stop. A handler can reach nothing but what is global.
constinit std::atomic<int> stop_signal{0};

void set_signal_handler(int signal, void (*handler)(int)) {
    struct sigaction action {};
    action.sa_handler = handler;
    action.sa_flags = SA_RESTART;
    sigaction(signal, &action, nullptr);
}

void on_stop_signal(int signal) {
    stop_signal = signal;
    if (stop_flag().exchange(true)) return;
    set_signal_handler(SIGALRM, [](int) { exit_if_stop_requested(); });
    alarm(kSecondsToUnwind);
}

void install_signal_handlers() {
    for (const int signal : {SIGINT, SIGTERM}) set_signal_handler(signal, on_stop_signal);
    struct sigaction inherited {};
    sigaction(SIGHUP, nullptr, &inherited);
    if (inherited.sa_handler != SIG_IGN) set_signal_handler(SIGHUP, on_stop_signal);  // Ignored under nohup.
    for (const int signal : {SIGPIPE, SIGXFSZ}) set_signal_handler(signal, SIG_IGN);
    // While it is ignored, the system throws a child's exit status away.
    set_signal_handler(SIGCHLD, SIG_DFL);

    sigset_t stops;
    sigemptyset(&stops);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGALRM}) sigaddset(&stops, signal);
    pthread_sigmask(SIG_UNBLOCK, &stops, nullptr);
}

/// Else the next file to be opened would get the stream's number, and the log would be written into it.
void open_closed_standard_streams() {
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        // open() takes the lowest free number. Without /dev, a folder holds the place, as nothing can be written to it.
        if (::fcntl(stream, F_GETFD) < 0 && ::open("/dev/null", O_RDWR) < 0 && ::open("/", O_PATH) < 0) {
            _exit(EXIT_FAILURE);
        }
    }
}

bool is_out_of_memory(const std::exception_ptr& failure) {
    try {
        if (failure) std::rethrow_exception(failure);
        return false;
    } catch (const std::bad_alloc&) {
        return true;
    } catch (...) {
        return false;
    }
}

void install_terminate_handler() {
    static const std::terminate_handler kUsualHandler = std::get_terminate();
    std::set_terminate([] {
        abandon_unfinished_files();
        if (!is_out_of_memory(std::current_exception())) kUsualHandler();
        // stderr has no buffer, so this allocates nothing.
        static_cast<void>(
            std::fprintf(stderr, "error: %.*s\n", static_cast<int>(kOutOfMemory.size()), kOutOfMemory.data()));
        _exit(EXIT_FAILURE);
    });
}

constexpr int kLargeBlockBytes = 512 * 1024;

constexpr std::array kGrantedCoresVariables{
    "SLURM_CPUS_PER_TASK",  // Only in a job that asked with --cpus-per-task.
    "SLURM_CPUS_ON_NODE",   // In every Slurm job.
    "PBS_NP",               // Torque.
    "NCPUS",                // PBS Professional and OpenPBS.
    "NSLOTS",               // Grid Engine.
    "LSB_DJOB_NUMPROC",     // LSF.
};

std::optional<unsigned> quota_of_group(const fs::path& group) {
    // "max" in version 2 and -1 in version 1 mean no quota.
    long long quota = 0;
    long long period = 0;
    if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
        std::ifstream(group / "cpu.cfs_quota_us") >> quota;
        std::ifstream(group / "cpu.cfs_period_us") >> period;
    }
    if (quota <= 0 || period <= 0) return std::nullopt;
    return static_cast<unsigned>(std::min<long long>((quota + period - 1) / period, kMostThreads));
}

}  // namespace

std::string_view program_version() { return ROADCUT_VERSION; }

void prepare_process() {
    open_closed_standard_streams();
    install_signal_handlers();
    install_terminate_handler();
}

void sleep_unless_stopped(double seconds) {
    constexpr double kSecondsBetweenLooks = 0.05;
    while (seconds > 0) {
        std::this_thread::sleep_for(std::chrono::duration<double>(std::min(seconds, kSecondsBetweenLooks)));
        seconds -= kSecondsBetweenLooks;
        throw_if_stop_requested();
    }
}

void exit_if_stop_requested() {
    if (!stop_flag()) return;
    abandon_unfinished_files();
    const int signal = stop_signal;
    set_signal_handler(signal, SIG_DFL);
    static_cast<void>(std::raise(signal));
    // The first process of a container outlives a signal that it has no handler for.
    constexpr int kStatusBaseOfSignals = 128;
    _exit(kStatusBaseOfSignals + signal);
}

std::optional<unsigned> control_group_cores(const fs::path& root) {
    std::optional<unsigned> least;
    std::ifstream groups(root / "proc/self/cgroup");
    std::string id;
    std::string controllers;
    std::string group;
    while (std::getline(groups, id, ':') && std::getline(groups, controllers, ':') && std::getline(groups, group)) {
        if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos) continue;
        // A quota on any group above ours binds us too. In a container, only the topmost may be visible.
        for (fs::path below = fs::path(group).relative_path();; below = below.parent_path()) {
            const auto cores = quota_of_group(root / "sys/fs/cgroup" / controllers / below);
            if (cores) least = std::min(*cores, least.value_or(*cores));
            if (below.empty()) break;
        }
    }
    return least;
}

unsigned available_threads() {
    std::uint64_t threads = static_cast<unsigned>(tbb::info::default_concurrency());
    threads = std::min<std::uint64_t>(threads, control_group_cores("/").value_or(kMostThreads));
    // Schedulers do not always confine a job to the cores that they grant it.
    for (const char* variable : kGrantedCoresVariables) {
        const char* text = std::getenv(variable);  // NOLINT(concurrency-mt-unsafe): nothing sets the environment.
        const auto granted = parse_whole_number(text == nullptr ? "" : text);
        if (granted && *granted > 0) threads = std::min(threads, *granted);
    }
    return static_cast<unsigned>(threads);
}

void run_on_threads(unsigned threads, const std::function<void()>& work) {
    // Each thread has a heap of its own, which keeps what was freed in it. Large blocks go straight back to the
    // system instead, or memory would grow with the threads.
    if (threads > 2) mallopt(M_MMAP_THRESHOLD, kLargeBlockBytes);  // NOLINT(concurrency-mt-unsafe): no thread runs yet.
    run_on_thread_team(threads, [&] {
        // Where memory is too scarce for a second worker, the thread that shows progress must reserve no heap either.
        if (running_threads() == 1) mallopt(M_ARENA_MAX, 1);  // NOLINT(concurrency-mt-unsafe): no other thread runs.
        work();
    });
}

unsigned running_threads() { return static_cast<unsigned>(tbb::this_task_arena::max_concurrency()); }

}  // namespace roadcut
