#pragma once

#include <optional>

#include "cch_order/order.h"
#include "cch_order/tree/cost.h"

namespace roadcut {

struct PolishScope {
    /// For a cell of a larger order, that order's model. By default, one is made from the order itself.
    std::optional<CostModel> model;
    /// If the order was polished before, the nodes near which it has changed since. By default, all.
    std::optional<std::span<const NodeId>> changed_nodes;
};

struct PolishedOrder {
    Order order;                       ///< A depth-first post-order.
    std::vector<NodeId> subtree_size;  ///< By rank.
    CostModel model;                   ///< The one that it was polished for.
};

/// Improves any order by rotations of its elimination tree.
PolishedOrder polish_cell(const Cell& cell, std::span<const NodeId> order, const PolishParameters& parameters,
                          const PolishScope& scope = {});

inline Order polish_order(const Graph& graph, std::span<const NodeId> order, const OrderParameters& parameters) {
    return polish_cell(whole_graph_cell(graph), order, parameters.polish).order;
}

}  // namespace roadcut
