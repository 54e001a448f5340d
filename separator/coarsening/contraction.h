#pragma once

#include <span>
#include <vector>

#include "separator/graph/weighted_graph.h"

namespace roadcut {

/// A coarser graph, and where each node of the next finer one went.
struct Level {
    WeightedGraph graph;
    std::vector<NodeId> coarse_of;
};

class Contractor {
  public:
    /// Merges the nodes that have the same leader. A leader leads itself. Weights add up, parallel edges merge, and
    /// coarse nodes keep the order of their first members, which keeps neighbours close in memory.
    void contract(const WeightedGraph& fine, std::span<const NodeId> leader, Level& level);

  private:
    NodeId group_members(std::span<const NodeId> leader, std::vector<NodeId>& coarse_of);

    std::vector<NodeId> first_member_;
    std::vector<NodeId> members_;
    std::vector<ArcId> arc_to_;
    std::vector<NodeId> head_;
    std::vector<Cost> arc_weight_;
};

}  // namespace roadcut
