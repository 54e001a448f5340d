#include <gmock/gmock.h>

#include "pipeline/support/threads.h"
#include "pipeline/terminal/progress.h"
#include "pipeline/terminal/table.h"
#include "tests/support/temporary_folder.h"

namespace roadcut {
namespace {

TEST(ProgressBar, ShowsTheShareAndTheTimeRemaining) {
    EXPECT_EQ(progress_bar("ordering", 0.25, 10, 47), "ordering [===>        ]  25%, 30 s left");
    EXPECT_THAT(progress_bar("ordering", 0.25, 100, 80), ::testing::EndsWith("25%, 5 min 00 s left"));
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
    EXPECT_EQ(table.text(Terminal()), "name    count  note\nköln        7  a?b\naachen     12\n");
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
