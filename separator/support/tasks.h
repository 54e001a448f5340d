#pragma once

#include <cstddef>
#include <functional>

namespace roadcut {

using IndexedTask = std::function<void(std::size_t)>;

/// Runs task(0) to task(count - 1) on the current oneTBB arena and waits for them. All parallelism of the separator
/// and ordering code goes through here.
void run_tasks(std::size_t count, const IndexedTask& task);

/// The same, but as a plain loop where the work is too small to pay for tasks.
template <typename Task>
void run_tasks_if(bool worthwhile, std::size_t count, const Task& task) {
    if (worthwhile && count > 1) return run_tasks(count, task);
    for (std::size_t i = 0; i < count; ++i) task(i);
}

/// While it lives, it gets this thread's calls of run_tasks in the place of oneTBB. The scale benchmark so times
/// each task, and finds the longest sequential chain.
class TaskRunner {
  public:
    TaskRunner();
    TaskRunner(const TaskRunner&) = delete;
    TaskRunner& operator=(const TaskRunner&) = delete;
    virtual ~TaskRunner();

    virtual void run(std::size_t count, const IndexedTask& task) = 0;

  private:
    TaskRunner* outer_;
};

}  // namespace roadcut
