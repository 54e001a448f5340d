#pragma once

#include <algorithm>
#include <cstddef>
#include <future>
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

}  // namespace roadcut::osm
