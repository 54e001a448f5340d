#include "pipeline/terminal/terminal.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "pipeline/support/clock.h"
#include "pipeline/support/errors.h"
#include "pipeline/terminal/escape.h"

namespace roadcut {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";

std::string_view environment_value(const char* name) {
    const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing sets the environment.
    return value == nullptr ? "" : value;
}

bool takes_escape_codes(int stream) { return isatty(stream) == 1 && environment_value("TERM") != "dumb"; }

bool takes_colours(int stream) { return takes_escape_codes(stream) && environment_value("NO_COLOR").empty(); }

std::string in_colour(std::string_view text, Colour colour, bool enabled) {
    return enabled ? fmt::format("\x1b[1;{}m{}\x1b[0m", static_cast<int>(colour), text) : std::string(text);
}

}  // namespace

Terminal::Terminal()
    : timestamps_(isatty(STDERR_FILENO) != 1),
      interactive_(takes_escape_codes(STDERR_FILENO)),
      log_colours_(takes_colours(STDERR_FILENO)),
      result_colours_(takes_colours(STDOUT_FILENO)) {}

void Terminal::info(std::string_view message) {
    if (!quiet_) log("", message);
}

void Terminal::warning(std::string_view message) {
    log(in_colour("warning: ", Colour::kYellow, log_colours_), message);
}

void Terminal::error(std::string_view message, const std::vector<std::string>& advice) {
    log(in_colour("error: ", Colour::kRed, log_colours_), message, advice);
}

void Terminal::result(std::string_view text) {
    const std::lock_guard lock(mutex_);
    const bool written = std::fwrite(text.data(), 1, text.size(), stdout) == text.size() &&
                         (text.ends_with('\n') || std::fputc('\n', stdout) != EOF) && std::fflush(stdout) == 0;
    if (!written) throw_file_error("standard output", "write");
}

std::string Terminal::coloured_result(std::string_view text, Colour colour) const {
    return in_colour(text, colour, result_colours_);
}

std::size_t Terminal::columns() {
    constexpr std::size_t kUsualColumns = 80;
    winsize size{};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : kUsualColumns;
}

void Terminal::set_status(std::string line) {
    if (!interactive_ || quiet_) return;
    const std::lock_guard lock(mutex_);
    if (line == status_) return;
    status_ = std::move(line);
    write_above_status(status_.empty() ? kEraseLine : "");
}

void Terminal::log(std::string_view prefix, std::string_view message, const std::vector<std::string>& advice) {
    const std::string stamp = timestamps_ ? utc_now() + ' ' : "";
    std::string lines = fmt::format("{}{}{}\n", stamp, prefix, as_one_line(without_credentials(message)));
    // Advice has no time, so that it can be pasted. Its lines begin with our own text, so none passes for a message.
    for (const std::string& line : advice) lines += as_one_line(line) + '\n';
    const std::lock_guard lock(mutex_);
    write_above_status(lines);
}

void Terminal::write_above_status(std::string_view lines) {
    const std::string text = fmt::format("{}{}{}", status_.empty() ? "" : kEraseLine, lines, status_);
    // A log that cannot be written is no reason to fail a build.
    static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr));
}

}  // namespace roadcut
