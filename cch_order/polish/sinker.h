#pragma once

#include "cch_order/polish/rotation_tree.h"
#include "cch_order/tree/cost.h"

namespace roadcut {

/// Looks for a better place for a node further down. A rotation changes only one term of the cost: the rising node
/// takes over that of the sinking one. Many rotations change nothing, as within a separator, so one step is not enough.
class Sinker {
  public:
    /// The slots that the node of `slot` should sink through, or none. Leaves the tree as it is.
    std::span<const SlotId> best_descent(const RotationTree& tree, const CostModel& model, double slack, SlotId slot);

    NodeCollector& collector() { return collector_; }

  private:
    struct Step {
        SlotId through = kNoSlot;
        double change = 0;
        NodeId degree = 0;  ///< Of the sinking node, afterwards.
    };

    Step best_step(const RotationTree& tree, const CostModel& model, double max_change);
    void children_after(const RotationTree& tree, SlotId through, std::vector<SlotId>& children) const;

    NodeId node_ = kNoNode;
    NodeId degree_ = 0;  ///< This and the next two are those that the node would have after the steps so far.
    std::vector<SlotId> children_;
    std::vector<NodeId> higher_neighbours_;
    std::vector<SlotId> path_;
    std::vector<SlotId> next_children_;
    NodeCollector collector_;
};

}  // namespace roadcut
