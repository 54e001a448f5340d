#pragma once

#include "separator/flow/flow_refinement.h"
#include "separator/objective.h"
#include "separator/support/checkpoint.h"
#include "separator/sweep/unit_flow.h"

namespace roadcut {

/// Flow refinement over all balances at once, for graphs whose nodes all cost 1. It starts with the minimum cut of
/// a wide corridor. Then it pushes the lighter side's terminal over its cut, node by node, as FlowCutter (Hamann and
/// Strasser) does. One growing flow so yields ever larger and better balanced separators.
class BalanceSweep {
  public:
    /// Takes the best separator seen, if it is better, and says so. Stops where it could no longer beat `bound`.
    bool improve(const WeightedGraph& graph, const Objective& objective, const Corridor& corridor, Score bound,
                 Separation& separation, const Checkpoint& checkpoint);

  private:
    [[nodiscard]] NodeId choose_piercing_node(Part side) const;
    void save_best();
    void apply_best(std::span<const NodeId> line, Separation& separation) const;

    UnitFlow flow_;

    Sizes best_sizes_;
    Part best_side_ = 0;
    std::vector<NodeId> best_cut_;
    /// The nodes before the best cut are the first so many of the flow's, and are copied only before they change.
    std::size_t unsaved_count_ = 0;
    std::vector<NodeId> best_before_cut_;
};

}  // namespace roadcut
