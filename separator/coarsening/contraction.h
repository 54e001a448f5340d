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
    /// The arcs of a range of coarse nodes. They count from 1, so that 0 is older than any arc.
    struct RangeArcs {
        std::vector<ArcId> last_arc_to;
        std::vector<NodeId> head;
        std::vector<Cost> weight;
        ArcId count = 0;
    };

    void merge_range(const WeightedGraph& fine, NodeId begin, NodeId end, Level& level, RangeArcs& arcs) const;
    NodeId group_members(std::span<const NodeId> leader, std::vector<NodeId>& coarse_of);

    std::vector<NodeId> first_member_;
    std::vector<NodeId> members_;
    std::vector<RangeArcs> range_arcs_;
};

}  // namespace roadcut
