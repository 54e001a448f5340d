#include <gmock/gmock.h>

#include "pipeline/support/process.h"
#include "pipeline/terminal/progress.h"
#include "pipeline/terminal/table.h"
#include "pipeline/terminal/terminal.h"
#include "tests/support/temporary_folder.h"

namespace roadcut {
namespace {

TEST(ProgressBar, ShowsTheShareAndTheTimeRemaining) {
    EXPECT_EQ(progress_bar("ordering", 0.25, 10, 47), "ordering [===>        ]  25%, 30 s left");
    EXPECT_THAT(progress_bar("ordering", 0.25, 100, 80), ::testing::EndsWith("25%, 5 min 00 s left"));
    EXPECT_THAT(progress_bar("ordering", 0, 12.2, 80), ::testing::EndsWith("0% after 12 s"));
}

TEST(ProgressBar, NeverWraps) {
    for (std::size_t columns = 1; columns < 100; ++columns) {
        EXPECT_LT(progress_bar("são-tomé/car: ordering", 0.5, 3000, columns).size(), columns);
    }
}

TEST(Table, AlignsByCharactersAndKeepsEachRowOnOneLine) {
    Table table({{"name"}, {"count", Align::kRight}, {"note"}});
    table.add({{"köln"}, {"7"}, {"a\nb"}});
    table.add({{"aachen"}, {"12"}, {""}});
    EXPECT_EQ(table.text(Terminal()), "name    count  note\nköln        7  a\\nb\naachen     12\n");
}

TEST(LogLine, SpellsOutWhatCouldBreakItOrSteerATerminal) {
    EXPECT_EQ(as_one_line("a\nb\r\tc\x1b[2J\x7f"), R"(a\nb\r\tc\x1b[2J\x7f)");
    EXPECT_EQ(as_one_line("\u009b \u0085 \u2028"), "\\u009b \\u0085 \\u2028");
    EXPECT_EQ(as_one_line(std::string{'\xe2', '\x80', '\xae'}), "\\u202e");
    EXPECT_EQ(as_one_line("k\xf6ln \x9b \xc0\x8a \xed\xa0\x80 \xe2\x82"),
              R"(k\xf6ln \x9b \xc0\x8a \xed\xa0\x80 \xe2\x82)");
    EXPECT_EQ(as_one_line("São Tomé, 東京, 🚲, C:\\maps"), "São Tomé, 東京, 🚲, C:\\maps");
}

TEST(LogLine, KeepsBothEndsOfAHugeText) {
    const std::string line = as_one_line("file: " + std::string(1'000'000, 'x') + "; remedy");
    EXPECT_LT(line.size(), 3000U);
    EXPECT_THAT(line, ::testing::AllOf(::testing::StartsWith("file: x"), ::testing::EndsWith("x; remedy")));
}

TEST(AvailableCores, AreTheTightestQuotaOfAnyGroupAbove) {
    testing::TemporaryFolder root;
    root.write("proc/self/cgroup", "0::/jobs/one\n");
    root.write("sys/fs/cgroup/jobs/one/cpu.max", "max 100000\n");
    EXPECT_EQ(control_group_cores(root.path()), std::nullopt);
    root.write("sys/fs/cgroup/cpu.max", "800000 100000\n");
    root.write("sys/fs/cgroup/jobs/cpu.max", "250000 100000\n");
    EXPECT_EQ(control_group_cores(root.path()), 3U);
}

TEST(AvailableCores, FollowTheQuotaOfAVersionOneContainer) {
    testing::TemporaryFolder root;
    root.write("proc/self/cgroup", "5:memory:/docker/x\n4:cpu,cpuacct:/docker/x\n");
    root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "200000\n");
    root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
    EXPECT_EQ(control_group_cores(root.path()), 2U);
}

}  // namespace
}  // namespace roadcut
