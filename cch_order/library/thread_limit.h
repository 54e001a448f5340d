#pragma once

#include <tbb/task_arena.h>

namespace roadcut {

/// Runs the work on at most this many threads of the caller's oneTBB arena, or with 0 on all, and returns its result.
template <typename Work>
auto with_thread_limit(unsigned threads, const Work& work) {
    // An arena with more threads than there are makes oneTBB print a warning.
    const auto available = static_cast<unsigned>(tbb::this_task_arena::max_concurrency());
    if (threads == 0 || threads >= available) return work();
    return tbb::task_arena(static_cast<int>(threads)).execute(work);
}

}  // namespace roadcut
