#pragma once

#include <cstddef>
#include <functional>

namespace roadcut {

/// Runs task(0) to task(count - 1) on the current oneTBB arena and waits for them. All parallelism of the separator
/// and ordering code goes through here, which is how the scale benchmark finds the longest sequential chain.
void run_tasks(std::size_t count, const std::function<void(std::size_t)>& task);

/// The same, but as a plain loop where the work is too small to pay for tasks.
template <typename Task>
void run_tasks_if(bool worthwhile, std::size_t count, const Task& task) {
    if (worthwhile && count > 1) return run_tasks(count, task);
    for (std::size_t i = 0; i < count; ++i) task(i);
}

}  // namespace roadcut
