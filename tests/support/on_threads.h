#pragma once

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

namespace roadcut::testing {

/// Runs on so many threads, even where there are fewer cores.
template <typename Work>
auto on_threads(int threads, const Work& work) {
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, static_cast<std::size_t>(threads));
    return tbb::task_arena(threads).execute(work);
}

}  // namespace roadcut::testing
