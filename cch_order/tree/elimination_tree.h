#pragma once

#include <span>
#include <vector>

#include "separator/graph/graph.h"

namespace roadcut {

/// The ranks of an order, or the order of ranks.
std::vector<NodeId> invert_permutation(std::span<const NodeId> permutation);

/// For each rank, the rank of its parent in the elimination tree, or kNoNode for a root. Here and below, the
/// graph may be a cell with a boundary.
std::vector<NodeId> elimination_tree(const Graph& graph, std::span<const NodeId> order);

/// For each rank, the number of nodes in its subtree, itself included.
std::vector<NodeId> subtree_sizes(std::span<const NodeId> parent);

/// For each rank, the number of nodes on its way to the root, itself included.
std::vector<NodeId> node_depths(std::span<const NodeId> parent);

/// For each rank, its place in a post-order that keeps siblings in their order.
std::vector<NodeId> postorder_places(std::span<const NodeId> parent);

/// For each rank, the number of its upward neighbours in the CCH. The CCH itself is never built.
std::vector<NodeId> upward_degrees(const Graph& graph, std::span<const NodeId> order, std::span<const NodeId> parent);

/// An order with the same CCH in which every subtree has a contiguous range of ranks.
std::vector<NodeId> postorder(std::span<const NodeId> order, std::span<const NodeId> parent);

}  // namespace roadcut
