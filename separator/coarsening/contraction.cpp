#include "separator/coarsening/contraction.h"

#include <numeric>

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
    coarse.cost.assign(count, 0);
    coarse.mass.assign(count, 0);

    // The inner loop has no branch to mispredict. For that, arcs count from 1, so that 0 is older than any arc,
    // and arcs inside a group go to a spare place at the end.
    const ArcId spare = fine.arc_count() + 1;
    if (head_.size() <= spare) head_.resize(spare + 1);
    arc_weight_.assign(spare + 1, 0);
    arc_to_.assign(count, 0);
    ArcId next = 1;
    for (NodeId c = 0; c < count; ++c) {
        const ArcId first = next;
        arc_to_[c] = spare;
        for (NodeId i = first_member_[c]; i < first_member_[c + 1]; ++i) {
            const NodeId v = members_[i];
            coarse.cost[c] += fine.cost[v];
            coarse.mass[c] += fine.mass[v];
            for (ArcId a = fine.first_out[v], end = fine.first_out[v + 1]; a < end; ++a) {
                const NodeId target = level.coarse_of[fine.head[a]];
                const ArcId known = arc_to_[target];
                const ArcId is_new = known < first ? 1 : 0;
                const ArcId arc = known + is_new * (next - known);
                next += is_new;
                arc_to_[target] = arc;
                head_[arc] = target;
                arc_weight_[arc] += fine.arc_weight[a];
            }
        }
        arc_to_[c] = 0;
        coarse.first_out[c + 1] = next - 1;
    }
    coarse.head.assign(head_.begin() + 1, head_.begin() + next);
    coarse.arc_weight.assign(arc_weight_.begin() + 1, arc_weight_.begin() + next);
}

}  // namespace roadcut
