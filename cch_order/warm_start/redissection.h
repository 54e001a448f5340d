#pragma once

#include <optional>
#include <span>

#include "cch_order/cell/cell.h"
#include "cch_order/dissection/dissector.h"
#include "cch_order/tree/cost.h"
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

/// Dissects subtrees of an order again, and keeps a new order only where its exact cost is lower, and its
/// search arcs are no more.
class Redissection {
  public:
    Redissection(const Cell& graph, std::span<const NodeId> order, const OrderParameters& parameters,
                 Dissector& dissector);

    /// For the stale cells. Comes before `improve`.
    void repair(std::span<const NodeHistory> history, double large_graph_nodes, Seed seed);

    /// For cells of one size after another, until `effort` times the work of a cold run is spent. Successive
    /// generations go on from large cells to small ones, since a new large cell discards what was won within it.
    void improve(double effort, std::uint64_t generation, Seed seed);

    [[nodiscard]] NodeId nodes_redissected() const;
    [[nodiscard]] Order order() && { return std::move(order_); }

  private:
    /// `roots` are the ranks of disjoint subtrees. With `vary`, each gets other parameters. `share` is of the progress.
    void redissect(std::span<const NodeId> roots, bool vary, Seed seed, double share);
    [[nodiscard]] NodeId nodes_above(NodeId rank) const;
    [[nodiscard]] std::vector<NodeId> subtrees_up_to(NodeId max_size) const;

    const Cell& graph_;
    Order order_;                 ///< A depth-first post-order.
    std::vector<NodeId> size_;    ///< Of the subtrees, by rank.
    std::vector<NodeId> parent_;  ///< By rank.
    std::optional<CostModel> model_;
    const OrderParameters& parameters_;
    Dissector& dissector_;
    std::vector<std::uint8_t> redissected_;  ///< By node.
};

}  // namespace roadcut
