#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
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

/// Runs two different tasks side by side.
template <typename First, typename Second>
void run_both(const First& first, const Second& second) {
    run_tasks(2, [&](std::size_t i) { i == 0 ? first() : second(); });
}

/// Runs any number of different tasks, side by side if that is worthwhile.
template <typename... Tasks>
void run_each_if(bool worthwhile, const Tasks&... tasks) {
    if (!worthwhile) return (tasks(), ...);
    const std::array<std::function<void()>, sizeof...(Tasks)> all{std::cref(tasks)...};
    run_tasks(all.size(), [&](std::size_t i) { all[i](); });
}

/// Cuts the ids below `count` into ranges of at least `least`, to be worked on side by side. They never depend on
/// the number of threads.
class IdRanges {
  public:
    static constexpr std::size_t kMostRanges = 64;

    IdRanges(std::size_t count, std::size_t least, std::size_t most_ranges = kMostRanges)
        : count_(count), ranges_(std::clamp<std::size_t>(count / least, 1, most_ranges)) {}

    [[nodiscard]] std::size_t size() const { return ranges_; }
    [[nodiscard]] std::uint32_t begin(std::size_t range) const {
        return static_cast<std::uint32_t>(count_ * range / ranges_);
    }

    [[nodiscard]] std::size_t range_of(std::uint32_t id) const {
        return ((id + std::size_t{1}) * ranges_ - 1) / count_;
    }

    /// Runs task(range, begin, end) for each.
    template <typename Task>
    void run(const Task& task) const {
        run_tasks_if(true, ranges_, [&](std::size_t range) { task(range, begin(range), begin(range + 1)); });
    }

  private:
    std::size_t count_;
    std::size_t ranges_;
};

/// The ranges for a light pass over nodes or ranks.
inline IdRanges ranges_of_ids(std::size_t count) { return {count, 16'384}; }

/// Runs visit(id) for the ids below `count`, with their ranges side by side.
template <typename Visit>
void for_each_id(std::size_t count, const Visit& visit) {
    ranges_of_ids(count).run([&](std::size_t, std::uint32_t begin, std::uint32_t end) {
        for (std::uint32_t id = begin; id < end; ++id) visit(id);
    });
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
