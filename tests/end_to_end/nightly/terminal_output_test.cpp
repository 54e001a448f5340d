#include <pty.h>

#include <array>

#include "tests/end_to_end/nightly/site.h"

namespace roadcut::testing {
namespace {

using ::testing::AllOf;
using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::MatchesRegex;
using ::testing::Not;

class TerminalOutput : public Site {
  protected:
    /// What a build shows on a pseudo-terminal, with these variables set.
    [[nodiscard]] std::string build_on_terminal(const std::string& term, const std::string& no_color) const {
        int screen = -1;
        int device = -1;
        if (openpty(&screen, &device, nullptr, nullptr, nullptr) != 0) return "no pseudo-terminal";
        Process process({"env", "TERM=" + term, "NO_COLOR=" + no_color, ROADCUT_PROGRAM, "build", config, "--force"},
                        [&] {
                            dup2(device, STDOUT_FILENO);
                            dup2(device, STDERR_FILENO);
                        });
        close(device);
        std::string shown;
        std::array<char, 4096> buffer{};
        for (ssize_t count = 0; (count = read(screen, buffer.data(), buffer.size())) > 0;) {
            shown.append(buffer.data(), static_cast<std::size_t>(count));
        }
        close(screen);
        return shown;
    }
};

TEST_F(TerminalOutput, HasBarsAndColoursOnATerminalThatWantsThem) {
    const auto has_bar = HasSubstr("town/car: ordering [>");
    EXPECT_THAT(build_on_terminal("xterm", ""), AllOf(has_bar, HasSubstr("\x1b[1;32mbuilt")));
    EXPECT_THAT(build_on_terminal("xterm", "1"), AllOf(has_bar, Not(HasSubstr("\x1b[1;"))));
    EXPECT_THAT(build_on_terminal("dumb", ""), AllOf(HasSubstr("built"), Not(HasSubstr("\x1b"))));
}

TEST_F(TerminalOutput, IsPlainTimestampedLinesInALog) {
    const ProgramResult result = run("build");
    EXPECT_THAT(result.err, MatchesRegex("([0-9-]{10}T[0-9:]{8}Z [^\x1b\r\n]+\n)+"));
    EXPECT_THAT(result.out, Not(HasSubstr("\x1b")));
}

TEST_F(TerminalOutput, IsOnlyTheResultWhenQuiet) {
    const ProgramResult result = run("build", {"--quiet"});
    EXPECT_EQ(result.err, "");
    EXPECT_THAT(result.out, ContainsRegex("town +car +built"));
}

}  // namespace
}  // namespace roadcut::testing
