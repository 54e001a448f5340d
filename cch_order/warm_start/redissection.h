#pragma once

#include <optional>
#include <span>

#include "cch_order/cell/cell.h"
#include "cch_order/dissection/dissector.h"
#include "cch_order/tree/cost.h"
#include "cch_order/tree/elimination_tree.h"
#include "cch_order/warm_start/warm_start.h"
#include "separator/support/random.h"

namespace roadcut {

/// What became of a node overnight.
struct NodeHistory {
    NodeId previous_depth = 0;  ///< The nodes that a search from it visited, or 0 if it is new.
    bool changed = false;       ///< Whether it is new or has other neighbours.
};

/// By the ranks of their roots.
struct StaleCells {
    std::vector<NodeId> to_dissect;  ///< Disjoint subtrees.
    std::vector<NodeId> to_renew;    ///< Components.
};

/// The subtrees that are worth a new dissection or a renewal. It measures each cell's search space, and compares that
/// with what a cold order would give: the previous order's, less what the changes let a new dissection save.
///
/// A loss that is worth the cell's time makes the choice certain. A smaller one gives a chance in proportion, so that
/// losses add up over the nights with nothing to store. `history` is by node.
StaleCells stale_cells(const Cell& graph, const OrderTree& tree, std::span<const NodeHistory> history,
                       const WarmStartOptions& options, Random& random);

/// Dissects subtrees of an order again, and keeps a new order only where its exact cost is lower, and its
/// search arcs are no more.
class Redissection {
  public:
    Redissection(const Cell& graph, std::span<const NodeId> order, const OrderParameters& parameters,
                 Dissector& dissector);

    /// For the stale cells. Comes before `improve`.
    void repair(std::span<const NodeHistory> history, const WarmStartOptions& options, Seed seed);

    /// For cells of one size after another, until `effort` times the work of a cold run is spent. Successive
    /// generations go on from large cells to small ones, since a new large cell discards what was won within it.
    void improve(double effort, std::uint64_t generation, Seed seed);

    [[nodiscard]] NodeId nodes_redissected() const;
    [[nodiscard]] Order order() && { return std::move(tree_.order); }

  private:
    /// `roots` are the ranks of disjoint subtrees. With `vary`, each gets other parameters. `share` is of the progress.
    void redissect(std::span<const NodeId> roots, bool vary, Seed seed, double share);
    [[nodiscard]] CostMeasure measure_of(NodeId root) const;
    [[nodiscard]] std::vector<NodeId> subtrees_up_to(NodeId max_size) const;

    const Cell& graph_;
    OrderTree tree_;
    std::optional<CostModel> model_;  ///< Of the whole order, once there is an effort to spend.
    const OrderParameters& parameters_;
    Dissector& dissector_;
    std::vector<std::uint8_t> redissected_;  ///< By node.
};

}  // namespace roadcut
