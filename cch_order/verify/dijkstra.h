#pragma once

#include <span>
#include <vector>

#include "cch_order/turns/turn_graph.h"
#include "cch_order/verify/distance.h"

namespace roadcut {

/// The distance from the source to each node.
std::vector<Distance> dijkstra(const WeightedArcs& arcs, NodeId source);

/// The distance from the end of the source arc to the end of each arc, without forbidden turns. It works on the
/// roads themselves, so that it also checks how they are expanded.
std::vector<Distance> dijkstra_with_turns(const RoadsWithTurns& roads, std::span<const Distance> weight, ArcId source);

}  // namespace roadcut
