#include "cch_order/warm_start/previous_tree.h"

#include <algorithm>

#include "cch_order/tree/elimination_tree.h"

namespace roadcut {

// In a post-order, a node's children are the last subtrees that were completed, back to the one with its lowest
// neighbour. That is several times quicker than the general method.
PreviousTree::PreviousTree(const Graph& graph, std::span<const NodeId> order)
    : position_of_(invert_permutation(order)),
      parent_(order.size() + 1, static_cast<TreePosition>(order.size())),
      size_(order.size() + 1) {
    std::vector<TreePosition> lowest_neighbour(order.size());
    for (NodeId v = 0; v < order.size(); ++v) {
        TreePosition lowest = position_of_[v];
        for (const NodeId w : graph.neighbours(v)) lowest = std::min(lowest, position_of_[w]);
        lowest_neighbour[position_of_[v]] = lowest;
    }
    for (TreePosition position = 0; position < root(); ++position) {
        TreePosition first = position;
        for (; first > lowest_neighbour[position]; first -= size_[first - 1]) parent_[first - 1] = position;
        size_[position] = position + 1 - first;
    }
    parent_.back() = kNoPosition;
    size_.back() = root() + 1;
}

TreePosition PreviousTree::separator_top(TreePosition bottom) const {
    TreePosition top = bottom;
    while (top != root() && is_minor(size(parent(top)) - size(top) - 1, size(top))) top = parent(top);
    return top;
}

std::vector<NodeId> PreviousTree::depths() const {
    std::vector<NodeId> depth(parent_.size(), 0);
    for (TreePosition position = root(); position-- > 0;) depth[position] = depth[parent_[position]] + 1;
    return depth;
}

}  // namespace roadcut
