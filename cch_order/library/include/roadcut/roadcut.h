// roadcut's interface for C++20: one call that orders a graph for a customizable contraction hierarchy.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <span>
#include <stdexcept>
#include <vector>

namespace roadcut {

struct CchOrderOptions {
    enum class Preset { kFast, kLsflow, kBest, kPaper };

    /// One value for each node, in degrees, or both empty. At present no preset uses them.
    std::span<const float> latitude{};
    std::span<const float> longitude{};

    Preset preset = Preset::kLsflow;
    std::uint64_t seed = 1;

    /// The most threads to use. With 0, as many as the caller's oneTBB arena has: by default all cores, whatever a
    /// control group's quota says. Where the system cannot spare that many, the call goes on with fewer.
    unsigned threads = 0;

    /// Gets the finished share of the work, rising to 1. Called from any of the threads, but one call at a time.
    std::function<void(double)> progress{};

    /// May be set from any thread. Once it is true, cch_order soon throws CchOrderCancelled.
    const std::atomic<bool>* cancel = nullptr;

    /// For each node, how many trips begin or end there, in any unit; or empty. Queries between nodes with much demand
    /// get faster, and the others a little slower. Weights must be finite and not negative.
    std::span<const float> demand{};

    /// From 0 to below 1: how far the order follows the demand rather than treating all nodes alike.
    double demand_share = 0.67;
};

struct CchOrderCancelled : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The contraction order of the graph whose arc i leads from tail[i] to head[i]: element r is the node of rank r, and
/// rank 0 is contracted first. Loops, parallel arcs, one-way arcs and isolated nodes are all allowed.
///
/// The result depends neither on the number of threads nor on the sequence of the arcs. Calls may run side by side.
/// Throws std::invalid_argument if the lengths disagree or an id, weight or share is out of range,
/// std::length_error for a graph that is too large for 32-bit ids, and std::bad_alloc if the memory runs out.
std::vector<std::uint32_t> cch_order(std::uint32_t node_count, std::span<const std::uint32_t> tail,
                                     std::span<const std::uint32_t> head, const CchOrderOptions& options = {});

}  // namespace roadcut
