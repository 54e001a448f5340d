#pragma once

#include <cstdint>
#include <span>

#include "cch_order/tree/elimination_tree.h"

namespace roadcut {

/// What a CCH built on an order costs.
struct OrderQuality {
    NodeId nodes = 0;
    double search_nodes_avg = 0;         ///< Nodes on the way to the root of the elimination tree: query time.
    std::uint64_t search_nodes_max = 0;  ///< The height of the elimination tree.
    double search_arcs_avg = 0;          ///< Upward arcs of those nodes: query time.
    std::uint64_t search_arcs_max = 0;
    std::uint64_t cch_arcs = 0;         ///< Edges and shortcuts: memory.
    std::uint64_t triangles = 0;        ///< Customization time.
    std::uint64_t treewidth_bound = 0;  ///< The most upward arcs of one node.
};

/// The order must be a permutation of the graph's nodes. Takes near-linear time however bad the order is.
OrderQuality evaluate_order(const Graph& graph, std::span<const NodeId> order);
OrderQuality evaluate_order(const Graph& graph, const OrderTree& tree);

/// The mean search space at the ends of some queries.
struct SearchSpace {
    double nodes_avg = 0;
    double arcs_avg = 0;
};

/// `weight` says for each node how many queries end there. Both means are 0 if none does.
SearchSpace evaluate_demand(const Graph& graph, std::span<const NodeId> order, std::span<const float> weight);

}  // namespace roadcut
