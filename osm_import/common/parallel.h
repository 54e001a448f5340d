#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <exception>
#include <functional>
#include <future>
#include <mutex>
#include <vector>

namespace roadcut::osm {

/// Hands the items of [0, size) to workers, of which number 0 is the calling thread and all are below
/// max(threads, 1). `take(item, worker)` runs for one item at a time, in order; `work(item, worker)` follows it, in
/// parallel. Of several failures, that of the first item is thrown, so that a message never depends on timing.
template <typename Take, typename Work>
void for_each_item(std::size_t size, unsigned threads, const Take& take, const Work& work) {
    std::mutex mutex;
    std::size_t next = 0;
    std::size_t failed_item = size;
    std::exception_ptr failure;
    const auto run = [&](unsigned worker) {
        std::size_t item = 0;
        try {
            for (;;) {
                std::unique_lock lock(mutex);
                if (next >= failed_item) return;
                item = next++;
                take(item, worker);
                lock.unlock();
                work(item, worker);
            }
        } catch (...) {
            const std::scoped_lock lock(mutex);
            if (item >= failed_item) return;
            failed_item = item;
            failure = std::current_exception();
        }
    };
    std::vector<std::future<void>> others;
    for (unsigned worker = 1; worker < std::min<std::size_t>(threads, size); ++worker) {
        // A worker whose thread cannot start is deferred, and finds no item left.
        others.push_back(std::async(std::launch::async | std::launch::deferred, run, worker));
    }
    run(0);
    for (std::future<void>& other : others) other.get();
    if (failure) std::rethrow_exception(failure);
}

/// The same for items that need no step in order: `work(item)`.
template <typename Work>
void for_each_item(std::size_t size, unsigned threads, const Work& work) {
    for_each_item(
        size, threads, [](std::size_t, unsigned) {}, [&](std::size_t item, unsigned) { work(item); });
}

/// Cuts [0, size) into slices, each of which is worth handing to a thread.
class Slices {
  public:
    /// The default evens out slices that take longer than others. Where each costs memory, give fewer.
    explicit Slices(std::size_t size, std::size_t most = 256)
        : size_(size), count_(std::clamp<std::size_t>(size / kLeast, 1, std::max<std::size_t>(most, 1))) {}

    [[nodiscard]] std::size_t count() const { return count_; }

    /// Calls `work(slice, begin, end)` for each.
    template <typename Work>
    void run(unsigned threads, const Work& work) const {
        for_each_item(count_, threads,
                      [&](std::size_t slice) { work(slice, size_ * slice / count_, size_ * (slice + 1) / count_); });
    }

  private:
    static constexpr std::size_t kLeast = 5'000;

    std::size_t size_;
    std::size_t count_;
};

/// Calls `work(i)` for each i below `size`.
template <typename Work>
void for_each_index(std::size_t size, unsigned threads, const Work& work) {
    Slices(size).run(threads, [&](std::size_t /*slice*/, std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) work(i);
    });
}

/// Calls each of the tasks once.
template <typename... Tasks>
void side_by_side(unsigned threads, const Tasks&... tasks) {
    const std::array<std::function<void()>, sizeof...(Tasks)> all{tasks...};
    for_each_item(all.size(), threads, [&](std::size_t task) { all[task](); });
}

}  // namespace roadcut::osm
