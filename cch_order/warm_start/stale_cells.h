#pragma once

#include <span>

#include "cch_order/cell/cell.h"
#include "separator/support/random.h"

namespace roadcut {

/// What became of a node overnight.
struct NodeHistory {
    NodeId previous_depth = 0;  ///< The nodes that a search from it visited, or 0 if it is new.
    bool changed = false;       ///< Whether it is new or has other neighbours.
};

/// The ranks of disjoint subtrees that are worth a new dissection. It measures each cell's search space, and compares
/// that with what a cold order would give: the previous order's, less what the changes let a new dissection save.
///
/// A loss that is worth the cell's time makes the choice certain. A smaller one gives a chance in proportion, so that
/// losses add up over the nights with nothing to store. `order` is a post-order, and `history` is by node.
std::vector<NodeId> stale_cells(const Cell& graph, std::span<const NodeId> order, std::span<const NodeId> parent,
                                std::span<const NodeHistory> history, double large_graph_nodes, Random& random);

}  // namespace roadcut
