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

/// Improves any order by rotations of its elimination tree. The result is a depth-first post-order.
Order polish_cell(const Cell& cell, std::span<const NodeId> order, const PolishParameters& parameters,
                  const PolishScope& scope = {});

inline Order polish_order(const Graph& graph, std::span<const NodeId> order, const OrderParameters& parameters) {
    return polish_cell(whole_graph_cell(graph), order, parameters.polish);
}

}  // namespace roadcut
