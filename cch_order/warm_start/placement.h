#pragma once

#include <array>
#include <optional>
#include <queue>

#include "cch_order/warm_start/previous_tree.h"

namespace roadcut {

/// An edge between two subtrees, which the separator above them no longer keeps apart.
struct Crossing {
    SlotId fork;  ///< The lowest slot above both ends.
    std::array<NodeId, 2> end;

    auto operator<=>(const Crossing&) const = default;
};

/// Where the nodes of the new graph stand in the earlier tree. The tree's separators still separate once every edge
/// runs between a slot and one above it, or within one.
class Placement {
  public:
    enum class Role : std::uint8_t {
        kKept,     ///< It has its old slot.
        kLifted,   ///< It joined a separator, just below the node that has the slot.
        kFloating  ///< It ranks below all others. Its slot is a leaf, and only says on which sides it lies.
    };

    /// A slot is kNoSlot for a new node. `changed` has those, and all nodes with other neighbours than before.
    Placement(const Graph& graph, const PreviousTree& tree, std::vector<SlotId> slot, std::span<const NodeId> changed);

    [[nodiscard]] const Graph& graph() const { return graph_; }
    [[nodiscard]] const PreviousTree& tree() const { return tree_; }
    [[nodiscard]] SlotId slot(NodeId v) const { return slot_[v]; }
    [[nodiscard]] Role role(NodeId v) const { return role_[v]; }

    /// The highest crossing that is left, unless its fork is an earlier slot. The caller has to mend it.
    std::optional<Crossing> next_crossing(SlotId least_fork);

    /// Lifts some nodes to a slot, and lets others float to the lowest node that their group is attached to.
    void move(std::span<const NodeId> lifted, SlotId to, std::span<const NodeId> floating);

    /// All nodes that do not float, by rank.
    [[nodiscard]] Order anchored_order() const;

  private:
    void float_group(NodeId start);
    [[nodiscard]] std::optional<Crossing> crossing_of(NodeId u, NodeId v) const;
    void find_crossings(std::span<const NodeId> nodes);

    const Graph& graph_;
    const PreviousTree& tree_;
    std::vector<SlotId> slot_;
    std::vector<Role> role_;
    std::priority_queue<Crossing> crossings_;
};

}  // namespace roadcut
