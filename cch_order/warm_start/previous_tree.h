#pragma once

#include <span>

#include "cch_order/polish/rotation_tree.h"

namespace roadcut {

/// The shape of the earlier elimination tree, with its slots in post-order and one more as the root of all.
class PreviousTree {
  public:
    PreviousTree(const Graph& graph, std::span<const NodeId> order);

    [[nodiscard]] SlotId root() const { return static_cast<SlotId>(parent_.size() - 1); }
    [[nodiscard]] SlotId slot_of(NodeId earlier_node) const { return slot_of_[earlier_node]; }
    [[nodiscard]] SlotId parent(SlotId slot) const { return parent_[slot]; }
    [[nodiscard]] NodeId size(SlotId slot) const { return size_[slot]; }
    [[nodiscard]] SlotId first_leaf(SlotId slot) const { return slot + 1 - size_[slot]; }
    [[nodiscard]] bool contains(SlotId top, SlotId slot) const { return top - slot < size_[top]; }

    /// The highest slot from `slot` up whose subtree does not contain `other`. That of `slot` must not.
    [[nodiscard]] SlotId branch(SlotId slot, SlotId other) const {
        while (!contains(parent_[slot], other)) slot = parent_[slot];
        return slot;
    }

  private:
    std::vector<SlotId> slot_of_;
    std::vector<SlotId> parent_;
    std::vector<NodeId> size_;
};

/// Whether a subtree is so small beside another that it is a mere twig on a separator, not one of its sides.
constexpr bool is_twig(NodeId size, NodeId beside) { return std::uint64_t{size} * 32 <= beside; }

}  // namespace roadcut
