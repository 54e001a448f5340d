#pragma once

#include <span>
#include <vector>

#include "separator/graph/graph.h"

namespace roadcut {

/// A directed road graph in RoutingKit's layout. Every turn is allowed unless it is listed, U-turns too.
struct RoadsWithTurns {
    std::span<const ArcId> first_out;
    std::span<const NodeId> head;
    /// Parallel lists, sorted by the first and then by the second.
    std::span<const ArcId> forbidden_turn_from_arc;
    std::span<const ArcId> forbidden_turn_to_arc;
};

/// A directed graph whose nodes are the arcs of the roads, and whose arcs are the allowed turns.
struct AllowedTurns {
    std::vector<ArcId> first_out;
    std::vector<ArcId> to_arc;
};

/// Throws std::length_error if the turns outnumber ArcId.
AllowedTurns allowed_turns(const RoadsWithTurns& roads);

/// The simple undirected graph under the allowed turns, which is what a turn-aware order orders.
Graph turn_expanded_graph(const RoadsWithTurns& roads);

}  // namespace roadcut
