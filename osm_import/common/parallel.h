#pragma once

#include <algorithm>
#include <cstddef>
#include <exception>
#include <future>
#include <mutex>
#include <vector>

namespace roadcut::osm {

/// Cuts [0, size) into one slice for each thread, and calls `work(begin, end)` on all of them at once.
template <typename Work>
void for_each_slice(std::size_t size, unsigned threads, const Work& work) {
    constexpr std::size_t kWorthAThread = 10'000;
    const std::size_t slices = std::clamp<std::size_t>(size / kWorthAThread, 1, std::max(threads, 1U));
    std::vector<std::future<void>> others;
    for (std::size_t i = 1; i < slices; ++i) {
        others.push_back(std::async(std::launch::async, work, size * i / slices, size * (i + 1) / slices));
    }
    work(std::size_t{0}, size / slices);
    for (std::future<void>& other : others) other.get();
}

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
        others.push_back(std::async(std::launch::async, run, worker));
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

}  // namespace roadcut::osm
