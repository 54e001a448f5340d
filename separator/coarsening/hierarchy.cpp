#include "separator/coarsening/hierarchy.h"

#include <algorithm>

namespace roadcut {

bool Hierarchy::contract(std::span<const NodeId> leader) {
    if (levels_.size() == depth_) levels_.emplace_back();
    contractor_.contract(coarsest(), leader, levels_[depth_]);
    if (levels_[depth_].graph.node_count() >= kStalledShare * coarsest().node_count()) return false;
    ++depth_;
    return true;
}

std::vector<Part> Hierarchy::project_to(std::size_t level, std::span<const Part> coarser) const {
    const std::vector<NodeId>& coarse_of = levels_[level].coarse_of;
    std::vector<Part> part(coarse_of.size());
    std::transform(coarse_of.begin(), coarse_of.end(), part.begin(), [coarser](NodeId c) { return coarser[c]; });
    return part;
}

std::vector<Part> Hierarchy::lift_to_coarsest(std::span<const Part> finer) const {
    std::vector<Part> part(coarsest().node_count());
    for (NodeId v = 0; v < finer.size(); ++v) part[levels_[depth_ - 1].coarse_of[v]] = finer[v];
    return part;
}

}  // namespace roadcut
