#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "cch_order/turns/turn_graph.h"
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

/// The distance from the source to each node.
std::vector<Distance> dijkstra(const WeightedArcs& arcs, NodeId source);

/// The distance from the end of the source arc to the end of each arc, without forbidden turns. It works on the
/// roads themselves, so that it also checks how they are expanded.
std::vector<Distance> dijkstra_with_turns(const RoadsWithTurns& roads, std::span<const Distance> weight, ArcId source);

}  // namespace roadcut
