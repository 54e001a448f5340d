#pragma once

#include <deque>

#include "separator/coarsening/contraction.h"
#include "separator/graph/separation.h"
#include "separator/parameters.h"

namespace roadcut {

/// A graph, level 0, with its ever coarser contractions. Reuses its memory from one graph to the next.
class Hierarchy {
  public:
    /// Starts again from a graph, which must outlive its use here.
    void reset(const WeightedGraph& finest) {
        finest_ = &finest;
        depth_ = 0;
    }

    /// Adds a level, and says so, unless it would hardly be smaller than the last.
    bool contract(std::span<const NodeId> leader);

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
    const WeightedGraph* finest_ = nullptr;
    std::deque<Level> levels_;
    std::size_t depth_ = 0;
    Contractor contractor_;
};

}  // namespace roadcut
