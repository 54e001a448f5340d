#pragma once

#include <vector>

#include "cch_order/turns/turn_graph.h"

namespace roadcut {

/// Within each separator, ranks the arcs that lead to one side below the others. No path through lower arcs then joins
/// two of the lower ones, so engines that drop shortcuts without a path keep fewer. The undirected CCH gains no arc.
/// `order` must be a depth-first post-order of `graph`, the undirected graph of the turns, and stays one.
void group_cuts_by_direction(const Graph& graph, const AllowedTurns& turns, std::vector<ArcId>& order);

}  // namespace roadcut
