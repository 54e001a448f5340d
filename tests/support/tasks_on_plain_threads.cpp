// Linked into the tests of the preset `races`. ThreadSanitizer cannot see how an uninstrumented oneTBB hands tasks
// over and waits for them, and would call every result a race. So tasks run on threads that it sees start and end.

#include <tbb/task_arena.h>

#include <future>
#include <vector>

#include "separator/support/tasks.h"

namespace roadcut::testing {
namespace {

/// Starting a thread is slow, so tasks that are nested more deeply than this run as a loop.
constexpr int kForkingLevels = 64;
constexpr std::size_t kMostThreadsOfAFork = 3;

class PlainThreads : public TaskRunner {
  public:
    explicit PlainThreads(int levels) : levels_(levels) {}

    void run(std::size_t count, const IndexedTask& task) override {
        const bool forks = levels_ > 0 && count > 1 && (levels_ < kForkingLevels || may_use_threads());
        if (!forks) {
            for (std::size_t i = 0; i < count; ++i) task(i);
            return;
        }
        // Each thread has fixed tasks. A shared queue would order them, and so hide their races.
        const std::size_t threads = std::min(count, kMostThreadsOfAFork);
        const auto run_share = [&](std::size_t first) {
            PlainThreads nested(levels_ - 1);
            for (std::size_t i = first; i < count; i += threads) task(i);
        };
        std::vector<std::future<void>> others;
        for (std::size_t i = 1; i < threads; ++i) others.push_back(std::async(std::launch::async, run_share, i));
        run_share(0);
        for (std::future<void>& other : others) other.get();
    }

  private:
    static bool may_use_threads() { return tbb::this_task_arena::max_concurrency() > 1; }

    int levels_;
};

PlainThreads runner_of_main_thread(kForkingLevels);

}  // namespace
}  // namespace roadcut::testing
