#pragma once

#include <tbb/global_control.h>
#include <tbb/task.h>
#include <tbb/task_arena.h>

#include <algorithm>

#include "separator/support/thread_team.h"

namespace roadcut {

/// Runs the work on at most this many threads, and returns its result. With 0, the limit is that of the caller's oneTBB
/// arena, which no number can raise.
template <typename Work>
auto with_thread_limit(unsigned threads, const Work& work) {
    const auto available = static_cast<unsigned>(
        std::min(static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()),
                 tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism)));
    threads = threads == 0 ? available : std::min(threads, available);
    // Calls from the tasks of a parallel loop share its threads, or each would start as many again.
    if (threads == available && tbb::task::current_context() != nullptr) return work();
    decltype(work()) result;
    run_on_thread_team(threads, [&] { result = work(); });
    return result;
}

}  // namespace roadcut
