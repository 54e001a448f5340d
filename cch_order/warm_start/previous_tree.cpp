#include "cch_order/warm_start/previous_tree.h"

#include "cch_order/tree/elimination_tree.h"

namespace roadcut {

PreviousTree::PreviousTree(const Graph& graph, std::span<const NodeId> order)
    : slot_of_(order.size()), parent_(order.size() + 1, kNoSlot) {
    const std::vector<NodeId> parent = elimination_tree(graph, order);
    const std::vector<SlotId> place = postorder_places(parent);
    for (NodeId r = 0; r < order.size(); ++r) {
        slot_of_[order[r]] = place[r];
        parent_[place[r]] = parent[r] == kNoNode ? root() : place[parent[r]];
    }
    size_ = subtree_sizes(parent_);
}

}  // namespace roadcut
