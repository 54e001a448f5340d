#include "separator/coarsening/hierarchy.h"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "separator/parameters.h"
#include "separator/support/tasks.h"

namespace roadcut {

NodeId Contractor::group_members(std::span<const NodeId> leader, std::vector<NodeId>& coarse_of) {
    const auto n = static_cast<NodeId>(leader.size());
    coarse_of.assign(n, kNoNode);
    first_member_.assign(n + 1, 0);
    NodeId count = 0;
    for (NodeId v = 0; v < n; ++v) {
        NodeId& group = coarse_of[leader[v]];
        const bool is_new = group == kNoNode;
        group = is_new ? count : group;
        count += is_new ? 1 : 0;
        coarse_of[v] = group;
        ++first_member_[group];
    }
    std::partial_sum(first_member_.begin(), first_member_.begin() + count + 1, first_member_.begin());
    members_.resize(n);
    for (NodeId v = n; v-- > 0;) members_[--first_member_[coarse_of[v]]] = v;
    return count;
}

void Contractor::contract(const WeightedGraph& fine, std::span<const NodeId> leader, Level& level) {
    const NodeId count = group_members(leader, level.coarse_of);
    WeightedGraph& coarse = level.graph;
    coarse.first_out.resize(count + 1);
    coarse.cost.resize(count);
    coarse.mass.resize(count);
    const IdRanges ranges(count, kNodesPerTask / 2, 8);
    if (range_arcs_.size() < ranges.size()) range_arcs_.resize(ranges.size());
    ranges.run(
        [&](std::size_t range, NodeId begin, NodeId end) { merge_range(fine, begin, end, level, range_arcs_[range]); });

    ArcId total = 0;
    for (std::size_t range = 0; range < ranges.size(); ++range) total += range_arcs_[range].count;
    coarse.head.resize(total);
    coarse.arc_weight.resize(total);
    ranges.run([&](std::size_t range, NodeId begin, NodeId end) {
        ArcId offset = 0;
        for (std::size_t before = 0; before < range; ++before) offset += range_arcs_[before].count;
        RangeArcs& arcs = range_arcs_[range];
        std::copy_n(arcs.head.begin() + 1, arcs.count, coarse.head.begin() + offset);
        std::copy_n(arcs.weight.begin() + 1, arcs.count, coarse.arc_weight.begin() + offset);
        for (NodeId c = begin; c < end && offset > 0; ++c) coarse.first_out[c + 1] += offset;
    });
    if (ranges.size() > 1) range_arcs_.clear();
}

void Contractor::merge_range(const WeightedGraph& fine, NodeId begin, NodeId end, Level& level, RangeArcs& arcs) const {
    WeightedGraph& coarse = level.graph;
    // The inner loop has no branch to mispredict. For that, arcs inside a group go to a spare place at the end.
    ArcId spare = 1;
    for (NodeId i = first_member_[begin]; i < first_member_[end]; ++i) spare += fine.degree(members_[i]);
    if (arcs.head.size() <= spare) arcs.head.resize(spare + 1);
    arcs.weight.assign(spare + 1, 0);
    arcs.last_arc_to.assign(coarse.node_count(), 0);
    ArcId next = 1;
    for (NodeId c = begin; c < end; ++c) {
        const ArcId first = next;
        arcs.last_arc_to[c] = spare;
        Cost cost = 0;
        Mass mass = 0;
        for (NodeId i = first_member_[c], last_member = first_member_[c + 1]; i < last_member; ++i) {
            const NodeId v = members_[i];
            cost += fine.cost[v];
            mass += fine.mass[v];
            for (ArcId a = fine.first_out[v], last = fine.first_out[v + 1]; a < last; ++a) {
                const NodeId target = level.coarse_of[fine.head[a]];
                const ArcId known = arcs.last_arc_to[target];
                const ArcId is_new = known < first ? 1 : 0;
                const ArcId arc = known + is_new * (next - known);
                next += is_new;
                arcs.last_arc_to[target] = arc;
                arcs.head[arc] = target;
                arcs.weight[arc] += fine.arc_weight[a];
            }
        }
        arcs.last_arc_to[c] = 0;
        coarse.cost[c] = cost;
        coarse.mass[c] = mass;
        coarse.first_out[c + 1] = next - 1;
    }
    arcs.count = next - 1;
}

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
    assert(std::ranges::equal(project_to(depth_ - 1, part), finer) && "merged nodes share their part");
    return part;
}

}  // namespace roadcut
