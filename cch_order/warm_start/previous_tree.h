#pragma once

#include <cassert>
#include <span>
#include <vector>

#include "cch_order/warm_start/constants.h"

namespace roadcut {

/// A place in the previous elimination tree. Positions are numbered in post-order, so each subtree is a range of them.
using TreePosition = std::uint32_t;
inline constexpr TreePosition kNoPosition = kNoNode;

/// The shape of the previous order's elimination tree, with one more position as the root of all.
class PreviousTree {
  public:
    /// The order should be a post-order, as all of ours are. Any other gives a sound tree too, but a deeper one.
    PreviousTree(const Graph& graph, std::span<const NodeId> order);

    [[nodiscard]] TreePosition root() const { return static_cast<TreePosition>(parent_.size() - 1); }
    [[nodiscard]] TreePosition position_of(NodeId previous_node) const { return position_of_[previous_node]; }
    [[nodiscard]] TreePosition parent(TreePosition position) const { return parent_[position]; }
    [[nodiscard]] NodeId size(TreePosition position) const { return size_[position]; }
    [[nodiscard]] TreePosition first_leaf(TreePosition position) const { return position + 1 - size_[position]; }
    [[nodiscard]] bool contains(TreePosition top, TreePosition position) const { return top - position < size_[top]; }

    /// The child of the lowest common ancestor of the two that has `position` in its subtree.
    [[nodiscard]] TreePosition side_of(TreePosition position, TreePosition other) const {
        assert(!contains(position, other));
        while (!contains(parent_[position], other)) position = parent_[position];
        return position;
    }

    /// A separator is a path in the tree on which only minor subtrees hang. Finds its top, given its lowest position.
    [[nodiscard]] TreePosition separator_top(TreePosition bottom) const;

    /// By position, the nodes on the way up to the root, which is not counted.
    [[nodiscard]] std::vector<NodeId> depths() const;

  private:
    std::vector<TreePosition> position_of_;
    std::vector<TreePosition> parent_;
    std::vector<NodeId> size_;
};

/// Whether a subtree is so small beside another that it does not count as a side of the separator above them.
constexpr bool is_minor(NodeId size, NodeId beside) { return size * warm::kMinorFactor <= beside; }

}  // namespace roadcut
