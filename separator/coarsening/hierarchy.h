#pragma once

#include <deque>
#include <span>
#include <vector>

#include "separator/graph/graph.h"
#include "separator/graph/separation.h"
#include "separator/parameters.h"
#include "separator/support/tasks.h"

namespace roadcut {

/// A coarser graph, and where each node of the next finer one went.
struct Level {
    WeightedGraph graph;
    std::vector<NodeId> coarse_of;
};

class Contractor {
  public:
    /// Merges the nodes that have the same leader. A leader leads itself. Weights add up, parallel edges merge, and
    /// coarse nodes keep the order of their first members, which keeps neighbours close in memory. A node and its
    /// leader must be in the same one of the `ranges`.
    void contract(const WeightedGraph& fine, std::span<const NodeId> leader, const IdRanges& ranges, Level& level);

    /// The same for the graph's own clusters, which is several times as fast. Those over `max_mass` are split.
    void contract_clusters(const WeightedGraph& fine, Mass max_mass, Level& level);

  private:
    /// The arcs of a range of coarse nodes. They count from 1, so that 0 is older than any arc.
    struct RangeArcs {
        std::vector<ArcId> last_arc_to;
        std::vector<NodeId> head;
        std::vector<Cost> weight;
        ArcId count = 0;
    };

    template <typename ForEachRun>
    void merge(const WeightedGraph& fine, NodeId count, const ForEachRun& for_each_run, Level& level);
    template <typename ForEachRun>
    static void merge_range(const WeightedGraph& fine, NodeId begin, NodeId end, const ForEachRun& for_each_run,
                            Level& level, RangeArcs& arcs);
    NodeId group_members(std::span<const NodeId> leader, const IdRanges& ranges, std::vector<NodeId>& coarse_of);

    std::vector<NodeId> first_member_;
    std::vector<NodeId> members_;
    std::vector<RangeArcs> range_arcs_;
};

/// A graph, level 0, with its ever coarser contractions. Reuses its memory from one graph to the next.
class Hierarchy {
  public:
    /// Starts again from a graph, which must outlive its use here.
    void reset(const WeightedGraph& finest) {
        finest_ = &finest;
        depth_ = 0;
    }

    /// Adds a level, and says so, unless it would hardly be smaller than the last.
    bool contract(std::span<const NodeId> leader, const IdRanges& ranges);
    /// The same by the finest graph's own clusters, as the first level.
    bool contract_clusters(Mass max_mass);

    [[nodiscard]] std::size_t depth() const { return depth_; }
    [[nodiscard]] const WeightedGraph& graph(std::size_t level) const {
        return level == 0 ? *finest_ : levels_[level - 1].graph;
    }
    [[nodiscard]] const WeightedGraph& coarsest() const { return graph(depth_); }

    /// For each node of a level, its node on the next coarser one.
    [[nodiscard]] std::span<const NodeId> coarse_of(std::size_t level) const { return levels_[level].coarse_of; }

    /// The parts on a level, given those of the next coarser one.
    [[nodiscard]] std::vector<Part> project_to(std::size_t level, std::span<const Part> coarser) const;

    /// The parts on the coarsest level, given those of the level before. Merged nodes must share their part.
    [[nodiscard]] std::vector<Part> lift_to_coarsest(std::span<const Part> finer) const;

  private:
    Level& next_level();
    bool keep_next_level();

    const WeightedGraph* finest_ = nullptr;
    std::deque<Level> levels_;
    std::size_t depth_ = 0;
    Contractor contractor_;
};

}  // namespace roadcut
