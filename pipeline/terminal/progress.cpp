#include "pipeline/terminal/progress.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "pipeline/support/numbers.h"
#include "pipeline/support/process.h"
#include "pipeline/terminal/terminal.h"

namespace roadcut {
namespace {

constexpr double kSecondsBetweenRedraws = 0.1;
constexpr double kSecondsBetweenLogLines = 30;
constexpr std::size_t kWidestBar = 30;
constexpr std::size_t kNarrowestBar = 8;
/// Room for the brackets and "100%, 59 min 59 s left", so that the bar keeps its width.
constexpr std::size_t kColumnsBesideBar = 27;

std::string share_and_time_left(double share, double elapsed_seconds) {
    std::string text = fmt::format("{:3}%", static_cast<int>(100 * share));
    // An earlier estimate would be noise.
    if (share < 0.02 || share >= 1 || elapsed_seconds < 0.5) return text;
    const double left = std::ceil(elapsed_seconds * (1 - share) / share);
    return fmt::format("{}, {} left", text, left < 60 ? fmt::format("{} s", left) : format_duration(left));
}

}  // namespace

std::string progress_bar(std::string_view label, double share, double elapsed_seconds, std::size_t columns) {
    std::string line = as_one_line(label);
    if (columns >= line.size() + kColumnsBesideBar + kNarrowestBar) {
        const std::size_t width = std::min(kWidestBar, columns - line.size() - kColumnsBesideBar);
        std::string bar(static_cast<std::size_t>(share * static_cast<double>(width)), '=');
        bar += '>';
        bar.resize(width, ' ');
        line += fmt::format(" [{}]", bar);
    }
    line += ' ' + share_and_time_left(share, elapsed_seconds);
    if (line.size() >= columns) {
        std::size_t cut = line.size() - columns + 1;
        const auto continues_character = [](char c) { return (static_cast<unsigned char>(c) & 0xc0U) == 0x80U; };
        while (cut < line.size() && continues_character(line[cut])) ++cut;
        line.erase(0, cut);
    }
    return line;
}

Progress::Progress(Terminal& terminal, std::string label) : terminal_(terminal), label_(std::move(label)) {
    terminal_.set_status(progress_bar(label_, 0, 0, Terminal::columns()));
}

Progress::~Progress() { terminal_.set_status(""); }

void Progress::update(double share) {
    const std::lock_guard lock(mutex_);
    const double now = seconds();
    if (now - last_shown_ < (terminal_.interactive() ? kSecondsBetweenRedraws : kSecondsBetweenLogLines)) return;
    last_shown_ = now;
    share = share > 0 ? std::min(share, 1.0) : 0;
    if (terminal_.interactive()) {
        terminal_.set_status(progress_bar(label_, share, now, Terminal::columns()));
    } else {
        terminal_.info(fmt::format("{} {}", label_, share_and_time_left(share, now)));
    }
}

std::function<void(double)> Progress::callback() {
    return [this](double share) { update(share); };
}

RunControl Progress::control() { return {callback(), &stop_flag()}; }

}  // namespace roadcut
