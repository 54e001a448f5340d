#pragma once

#include <cstdint>
#include <limits>
#include <span>

#include "separator/graph/graph.h"

namespace roadcut {

using Distance = std::uint64_t;

/// More than any path of 32-bit weights, yet two of them can be added.
inline constexpr Distance kUnreachable = std::numeric_limits<Distance>::max() / 2;

/// A directed graph, with its loops and parallel arcs. An arc of weight kUnreachable is closed.
struct WeightedArcs {
    std::span<const ArcId> first_out;
    std::span<const NodeId> head;
    std::span<const Distance> weight;
};

}  // namespace roadcut
