#pragma once

#include <algorithm>
#include <memory_resource>
#include <span>

#include "cch_order/cell/cell.h"

namespace roadcut {

/// A place in the elimination tree. The places are numbered in the post-order of the first tree.
using SlotId = std::uint32_t;
inline constexpr SlotId kNoSlot = kNoNode;

/// Collects a set of nodes without repeats.
class NodeCollector {
  public:
    /// Empties the set, makes room for ids below id_count, and keeps one node out of it.
    void reset(NodeId id_count, NodeId excluded) {
        for (const NodeId v : nodes_) marked_[v] = false;
        if (marked_.size() < id_count) marked_.resize(id_count);
        nodes_.assign(1, excluded);
        marked_[excluded] = true;
    }
    void add(std::span<const NodeId> nodes) {
        for (const NodeId v : nodes) {
            if (marked_[v] != 0) continue;
            marked_[v] = true;
            nodes_.push_back(v);
        }
    }
    [[nodiscard]] std::span<const NodeId> nodes() const { return std::span(nodes_).subspan(1); }

  private:
    std::vector<std::uint8_t> marked_;
    std::vector<NodeId> nodes_;
};

/// An elimination tree with each node's upward neighbours, in which a node can change places with its child. Nodes
/// move while slots stay, so a rotation touches nothing above it, and disjoint subtrees can change side by side.
class RotationTree {
  public:
    struct Slot {
        NodeId node = kNoNode;
        SlotId parent = kNoSlot;
        SlotId first_child = kNoSlot;
        SlotId next_sibling = kNoSlot;
        NodeId size = 1;
        NodeId degree = 0;
        NodeId* upward = nullptr;

        [[nodiscard]] std::span<const NodeId> upward_neighbours() const { return {upward, degree}; }
        [[nodiscard]] bool is_below(NodeId v) const { return std::find(upward, upward + degree, v) != upward + degree; }
    };

    /// The upward neighbours are still to be found.
    RotationTree(const Cell& cell, std::span<const NodeId> order);

    /// Needs those of the slot's children, and no rotation before it.
    void find_upward_neighbours(SlotId slot, NodeCollector& collector, std::pmr::memory_resource& memory);

    /// Exchanges the nodes of a slot and its parent.
    void rotate(SlotId lower, NodeCollector& collector, std::pmr::memory_resource& memory);

    [[nodiscard]] const Cell& cell() const { return cell_; }
    [[nodiscard]] const Slot& operator[](SlotId slot) const { return slots_[slot]; }
    [[nodiscard]] Order postorder() const;

  private:
    void attach(SlotId child, SlotId parent);
    void store_upward_neighbours(SlotId slot, NodeCollector& collector, std::pmr::memory_resource& memory);

    const Cell& cell_;
    std::vector<Slot> slots_;
    std::vector<NodeId> first_slot_of_;  ///< By node, before any rotation.
};

}  // namespace roadcut
