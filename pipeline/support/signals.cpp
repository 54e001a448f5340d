#include "pipeline/support/signals.h"

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <thread>

namespace roadcut {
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

}  // namespace

void install_signal_handlers() {
    for (const int signal : {SIGINT, SIGTERM}) set_signal_handler(signal, on_stop_signal);
    struct sigaction inherited {};
    sigaction(SIGHUP, nullptr, &inherited);
    if (inherited.sa_handler != SIG_IGN) set_signal_handler(SIGHUP, on_stop_signal);  // Ignored under nohup.
    // Unlike SIG_IGN, a handler is not passed on to the programs that we start.
    set_signal_handler(SIGXFSZ, [](int) {});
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
    const int signal = stop_signal;
    set_signal_handler(signal, SIG_DFL);
    static_cast<void>(std::raise(signal));
    // The first process of a container outlives a signal that it has no handler for.
    constexpr int kStatusBaseOfSignals = 128;
    _exit(kStatusBaseOfSignals + signal);
}

}  // namespace roadcut
