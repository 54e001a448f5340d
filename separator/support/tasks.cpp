#include "separator/support/tasks.h"

#include <tbb/parallel_for.h>

namespace roadcut {

void run_tasks(std::size_t count, const std::function<void(std::size_t)>& task) {
    // An isolated context: when a task elsewhere throws, these still all run, so no caller sees half a result.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::parallel_for(std::size_t{0}, count, task, tbb::simple_partitioner(), context);
}

}  // namespace roadcut
