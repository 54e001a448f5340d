#pragma once

#include <optional>
#include <span>
#include <vector>

#include "cch_order/cell/cell.h"
#include "cch_order/tree/elimination_tree.h"

namespace roadcut {

/// The top of a component's tree. Each small subtree that hangs on it is a *twig*. In whatever order the skeleton's
/// nodes stand above the twigs, these stay as they are.
class Skeleton {
  public:
    /// `root` is the rank of the component's root. `id_of` is a workspace by node, of which only the component's part
    /// is used.
    Skeleton(const Cell& graph, const OrderTree& tree, NodeId root, std::span<NodeId> id_of);

    /// As in a reduction, each twig joins its neighbours and leaves them its mass. The nodes are numbered in their
    /// present order. Nothing if that takes far more edges than in any road graph.
    [[nodiscard]] std::optional<Cell> cell() const;

    /// The component's tree, given one of the cell.
    [[nodiscard]] OrderTree expand(const OrderTree& top) const;

  private:
    [[nodiscard]] NodeId node_count() const { return static_cast<NodeId>(ranks_.size()); }
    [[nodiscard]] bool is_twig(NodeId id) const { return id >= node_count(); }

    const OrderTree& tree_;
    std::vector<NodeId> ranks_;  ///< Of the skeleton's nodes, which have the first ids.
    std::vector<NodeId> twigs_;  ///< The ranks of their roots. They have the other ids.
    std::vector<Mass> mass_;     ///< By id.
    Graph links_;                ///< Between the ids.
};

}  // namespace roadcut
