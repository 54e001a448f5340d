#pragma once

#include <mutex>
#include <string>
#include <string_view>
#include <vector>

namespace roadcut {

/// Messages quote files and their names, which must neither start a line of their own nor steer the terminal. So line
/// breaks, control characters, marks that reverse the writing direction and bytes that are no UTF-8 are spelt out, as
/// in \n, \x1b and \u202e. A text of many kilobytes loses its middle.
std::string as_one_line(std::string_view text);

/// A message about a misplaced or mistyped key may quote an address. This leaves out its user and password.
std::string without_credentials(std::string_view text);

/// The escape codes of the colours in use.
enum class Colour { kRed = 31, kGreen = 32, kYellow = 33 };

/// All that the program says. Results go to stdout and everything else to stderr: with colours and a status line on
/// a terminal, and as plain timestamped lines in a log. Any thread may call it.
class Terminal {
  public:
    Terminal();

    /// Leaves only warnings and errors on stderr.
    void set_quiet(bool quiet) { quiet_ = quiet; }
    [[nodiscard]] bool quiet() const { return quiet_; }
    /// For a command whose users can ask for even less.
    void hide_warnings() { shows_warnings_ = false; }
    void hide_errors() { shows_errors_ = false; }

    /// A message becomes one line, whatever it quotes: see as_one_line(). Each piece of advice follows on its own.
    void info(std::string_view message);
    void warning(std::string_view message);
    void error(std::string_view message, const std::vector<std::string>& advice = {});

    /// The warnings so far that begin with one of these texts, as they were logged but without that beginning.
    [[nodiscard]] std::vector<std::string> warnings_after(const std::vector<std::string>& beginnings) const;

    /// Adds another program's output to the log, as it is.
    void pass_on(std::string_view output);

    /// Prints to stdout, and adds a final line end if there is none. Throws a RunError if that fails, unless the reader
    /// of a pipe has gone, and so wants no more.
    void result(std::string_view text);

    /// The text for a result, in colour if stdout shows colours.
    [[nodiscard]] std::string coloured_result(std::string_view text, Colour colour) const;

    /// Whether stderr is a terminal that can redraw a line.
    [[nodiscard]] bool interactive() const { return interactive_; }
    [[nodiscard]] static std::size_t columns();

    /// Shows a line below the messages until it is replaced; an empty one removes it. Does nothing in a log.
    void set_status(std::string line);

  private:
    void log(std::string_view prefix, std::string_view message, const std::vector<std::string>& advice = {});
    void write_above_status(std::string_view lines);

    bool shows_warnings_ = true;
    bool shows_errors_ = true;
    bool timestamps_;
    bool interactive_;
    bool log_colours_;
    bool result_colours_;
    bool quiet_ = false;
    /// The latest write to the log failed, so the next one does not wait for room.
    bool log_is_stuck_ = false;
    mutable std::mutex mutex_;
    std::vector<std::string> warnings_;
    std::string status_;
};

}  // namespace roadcut
