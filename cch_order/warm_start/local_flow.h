#pragma once

#include "cch_order/warm_start/placement.h"
#include "separator/flow/line_cutter.h"

namespace roadcut {

/// Moves a piece of a separator so that it covers a crossing edge without growing.
class LocalFlow {
  public:
    explicit LocalFlow(Placement& placement)
        : placement_(placement), local_id_(placement.graph().node_count(), kNoNode) {}

    /// Looks for such a cut among about `ball_nodes` nodes around the edge, and applies it if there is one.
    bool mend(const Crossing& crossing, NodeId ball_nodes);

  private:
    /// Beside the blocks and the separator: a node that has no part in the flow.
    static constexpr Part kLeftOut = 3;

    void find_sides(const Crossing& crossing);
    [[nodiscard]] Part part_of(NodeId v) const;
    [[nodiscard]] bool touches_third_side(NodeId v) const;
    void grow_ball(const Crossing& crossing, NodeId ball_nodes);

    Placement& placement_;
    std::array<SlotId, 2> side_{};  ///< The subtrees that the edge joins.
    SlotId fork_ = kNoSlot;         ///< The separator runs from here up to top_.
    SlotId top_ = kNoSlot;

    std::vector<NodeId> nodes_;  ///< Those of ball_, and then its rim.
    std::vector<NodeId> local_id_;
    WeightedGraph ball_;
    Separation separation_;
    LineCutter cutter_;
};

}  // namespace roadcut
