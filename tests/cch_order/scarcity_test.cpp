#include <gtest/gtest.h>
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>
#include <latch>

#include "cch_order/library/include/roadcut/roadcut.h"
#include "cch_order/library/include/roadcut/roadcut_c.h"
#include "separator/support/pool.h"
#include "separator/support/tasks.h"
#include "separator/support/thread_team.h"
#include "tests/support/on_threads.h"
#include "tests/support/sample_graphs.h"

namespace roadcut::testing {
namespace {

/// Limits are set in a process of their own, which ends with status 0 if all went well.
class ScarcityDeathTest : public ::testing::Test {
  protected:
    ScarcityDeathTest() { GTEST_FLAG_SET(death_test_style, "threadsafe"); }

    void make_grid(NodeId side) {
        grid = grid_graph(side, side);
        for (NodeId v = 0; v < grid.node_count(); ++v) tail.insert(tail.end(), grid.degree(v), v);
    }

    static void limit(int resource, rlim_t most) {
        const rlimit both{most, most};
        if (setrlimit(resource, &both) != 0) _exit(2);
    }

    Graph grid;
    std::vector<NodeId> tail;
};

TEST_F(ScarcityDeathTest, TheLibraryWorksAloneIfNoHelperCanStart) {
    make_grid(70);
    const auto order = [&](unsigned threads) {
        return cch_order(grid.node_count(), tail, grid.head,
                         {.preset = CchOrderOptions::Preset::kFast, .threads = threads});
    };
    const auto order_without_helpers = [&] {
        const std::vector<NodeId> expected = order(1);
        constexpr uid_t kNobody = 65534;
        if (getuid() == 0 && setuid(kNobody) != 0) _exit(2);  // The limit does not bind root.
        limit(RLIMIT_NPROC, 0);
        _exit(on_threads(16, [&] { return order(0); }) == expected ? 0 : 1);
    };
    EXPECT_EXIT(order_without_helpers(), ::testing::ExitedWithCode(0), "");
}

// The preset `sanitize` leaves this out, since AddressSanitizer ends the process when memory runs out.
TEST_F(ScarcityDeathTest, TheLibraryReturnsAnErrorIfMemoryRunsOut) {
    make_grid(1'000);
    std::vector<NodeId> order(grid.node_count());
    const auto order_with_spare = [&](rlim_t megabytes) {
        rlim_t pages = 0;
        std::ifstream("/proc/self/statm") >> pages;
        limit(RLIMIT_AS, pages * static_cast<rlim_t>(getpagesize()) + (megabytes << 20U));
        const roadcut_status status = roadcut_cch_order(grid.node_count(), tail.size(), tail.data(), grid.head.data(),
                                                        nullptr, order.data(), nullptr);
        _exit(status == ROADCUT_OUT_OF_MEMORY ? 0 : 1);
    };
    EXPECT_EXIT(order_with_spare(40), ::testing::ExitedWithCode(0), "");
}

TEST(Pool, LendsAWorkspaceAgainUnlessAnExceptionLeftItHalfDone) {
    Pool<int> pool;
    *pool.borrow() = 1;
    const auto fail = [&] {
        const auto lease = pool.borrow();
        EXPECT_EQ(*lease, 1);
        throw std::bad_alloc();
    };
    EXPECT_THROW(fail(), std::bad_alloc);
    EXPECT_EQ(*pool.borrow(), 0);
}

TEST(Team, RunsTasksSideBySideAlsoAfterItsHelpersHaveSlept) {
    constexpr unsigned kMembers = 5;
    run_on_thread_team(kMembers, [] {
        ASSERT_EQ(tbb::this_task_arena::max_concurrency(), int{kMembers});
        for (int round = 0; round < 3; ++round) {
            usleep(50'000);
            std::latch all_running(kMembers);
            run_tasks(kMembers, [&](std::size_t) { all_running.arrive_and_wait(); });
        }
    });
}

TEST(Team, PassesOnWhatATaskThrows) {
    const auto fail = [] {
        run_tasks(100, [](std::size_t i) {
            if (i % 7 == 6) throw std::bad_alloc();
        });
    };
    EXPECT_THROW(run_on_thread_team(3, fail), std::bad_alloc);
}

}  // namespace
}  // namespace roadcut::testing
