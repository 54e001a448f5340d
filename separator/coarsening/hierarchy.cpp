#include "separator/coarsening/hierarchy.h"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <utility>

#include "separator/parameters.h"
#include "separator/support/large_arrays.h"
#include "separator/support/tasks.h"

namespace roadcut {

NodeId Contractor::group_members(std::span<const NodeId> leader, const IdRanges& ranges,
                                 std::vector<NodeId>& coarse_of) {
    run_each_if(
        leader.size() >= kParallelFillNodes,
        [&] { reserve_large(coarse_of, leader.size()).assign(leader.size(), kNoNode); },
        [&] { resize_large(members_, leader.size()); });
    std::array<NodeId, IdRanges::kMostRanges + 1> first_id{};
    ranges.run([&](std::size_t range, NodeId begin, NodeId end) {
        NodeId count = 0;
        for (NodeId v = begin; v < end; ++v) {
            assert(leader[v] >= begin && leader[v] < end);
            NodeId& group = coarse_of[leader[v]];
            const bool is_new = group == kNoNode;
            group = is_new ? count : group;
            count += is_new ? 1 : 0;
            coarse_of[v] = group;
        }
        first_id[range + 1] = count;
    });
    std::partial_sum(first_id.begin(), first_id.end(), first_id.begin());
    first_member_.assign(first_id.back() + 1, 0);
    first_member_.back() = static_cast<NodeId>(leader.size());
    ranges.run([&](std::size_t range, NodeId begin, NodeId end) {
        NodeId* const first_member = first_member_.data();
        for (NodeId v = begin; v < end; ++v) ++first_member[coarse_of[v] += first_id[range]];
        std::inclusive_scan(first_member + first_id[range], first_member + first_id[range + 1],
                            first_member + first_id[range], std::plus(), begin);
        for (NodeId v = end; v-- > begin;) members_[--first_member[coarse_of[v]]] = v;
    });
    return first_id.back();
}

void Contractor::contract(const WeightedGraph& fine, std::span<const NodeId> leader, const IdRanges& ranges,
                          Level& level) {
    const auto for_each_run = [&](NodeId begin, NodeId end, const auto& visit) {
        for (NodeId i = first_member_[begin], last = first_member_[end]; i < last; ++i)
            visit(members_[i], members_[i] + 1);
    };
    merge(fine, group_members(leader, ranges, level.coarse_of), for_each_run, level);
}

void Contractor::contract_clusters(const WeightedGraph& fine, Mass max_mass, Level& level) {
    resize_large(level.coarse_of, fine.node_count());
    const IdRanges ranges(fine.node_count(), kNodesPerTask);
    std::array<NodeId, IdRanges::kMostRanges + 1> first_id{};
    ranges.run([&](std::size_t range, NodeId begin, NodeId end) {
        NodeId id = 0;
        Mass mass = fine.mass[begin];
        level.coarse_of[begin] = 0;
        for (NodeId v = begin + 1; v < end; ++v) {
            const NodeId is_first =
                NodeId{fine.cluster[v] != fine.cluster[v - 1]} | NodeId{mass + fine.mass[v] > max_mass};
            mass = (mass & (Mass{is_first} - 1)) + fine.mass[v];
            level.coarse_of[v] = id += is_first;
        }
        first_id[range + 1] = id + 1;
    });
    std::partial_sum(first_id.begin(), first_id.end(), first_id.begin());
    first_member_.resize(first_id.back() + 1);
    first_member_.back() = fine.node_count();
    ranges.run([&](std::size_t range, NodeId begin, NodeId end) {
        for (NodeId v = end; v-- > begin;) first_member_[level.coarse_of[v] += first_id[range]] = v;
    });
    const auto for_each_run = [&](NodeId begin, NodeId end, const auto& visit) {
        visit(first_member_[begin], first_member_[end]);
    };
    merge(fine, first_id.back(), for_each_run, level);
}

/// for_each_run(begin, end, visit) calls visit(first, end) for ranges of fine ids that make up those coarse nodes.
template <typename ForEachRun>
void Contractor::merge(const WeightedGraph& fine, NodeId count, const ForEachRun& for_each_run, Level& level) {
    WeightedGraph& coarse = level.graph;
    resize_large(coarse.first_out, count + 1);
    resize_large(coarse.cost, count);
    resize_large(coarse.mass, count);
    // Each range needs an array over all coarse nodes.
    const IdRanges ranges(count, std::uint64_t{kNodesPerTask} * count / (fine.node_count() + 1) + 1, 16);
    if (range_arcs_.size() < ranges.size()) range_arcs_.resize(ranges.size());
    ranges.run([&](std::size_t range, NodeId begin, NodeId end) {
        merge_range(fine, begin, end, for_each_run, level, range_arcs_[range]);
    });

    ArcId total = 0;
    for (std::size_t range = 0; range < ranges.size(); ++range) total += range_arcs_[range].count;
    run_each_if(
        count >= kParallelFillNodes, [&] { resize_large(coarse.head, total); },
        [&] { resize_large(coarse.arc_weight, total); });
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

template <typename ForEachRun>
void Contractor::merge_range(const WeightedGraph& fine, NodeId begin, NodeId end, const ForEachRun& for_each_run,
                             Level& level, RangeArcs& arcs) {
    WeightedGraph& coarse = level.graph;
    // The inner loop has no branch to mispredict. For that, arcs inside a group go to a spare place at the end.
    ArcId spare = 1;
    for_each_run(begin, end, [&](NodeId first, NodeId last) { spare += fine.first_out[last] - fine.first_out[first]; });
    if (arcs.head.size() <= spare) arcs.head.resize(spare + 1);
    arcs.weight.assign(spare + 1, 0);
    arcs.last_arc_to.assign(coarse.node_count(), 0);
    ArcId* const last_arc_to = arcs.last_arc_to.data();
    NodeId* const head = arcs.head.data();
    Cost* const weight = arcs.weight.data();
    const NodeId* const coarse_of = level.coarse_of.data();
    const NodeId* const fine_head = fine.head.data();
    const Cost* const fine_weight = fine.arc_weight.data();
    const std::size_t last_fine_arc = fine.head.size() - 1;
    ArcId next = 1;
    for (NodeId c = begin; c < end; ++c) {
        const ArcId first = next;
        last_arc_to[c] = spare;
        Cost cost = 0;
        Mass mass = 0;
        for_each_run(c, c + 1, [&](NodeId first_node, NodeId end_node) {
            for (NodeId v = first_node; v != end_node; ++v) {
                cost += fine.cost[v];
                mass += fine.mass[v];
            }
            std::size_t a = fine.first_out[first_node];
            const ArcId last = fine.first_out[end_node];
            if (a == last) return;
            // The next heads are read before each write, which would hold them up.
            NodeId target = coarse_of[fine_head[a]];
            NodeId next_head = fine_head[std::min(a + 1, last_fine_arc)];
            for (; a < last; ++a) {
                const NodeId next_target = coarse_of[next_head];
                next_head = fine_head[std::min(a + 2, last_fine_arc)];
                const ArcId known = last_arc_to[target];
                const Cost added = fine_weight[a];
                const ArcId is_new = known < first ? 1 : 0;
                const ArcId arc = known + ((next - known) & (0U - is_new));
                next += is_new;
                weight[arc] += added;
                last_arc_to[target] = arc;
                head[arc] = std::exchange(target, next_target);
            }
        });
        last_arc_to[c] = 0;
        coarse.cost[c] = cost;
        coarse.mass[c] = mass;
        coarse.first_out[c + 1] = next - 1;
    }
    arcs.count = next - 1;
    // The arrays of all ranges together would take much memory.
    if (end - begin < coarse.node_count()) arcs.last_arc_to = std::vector<ArcId>();
}

bool Hierarchy::contract(std::span<const NodeId> leader, const IdRanges& ranges) {
    contractor_.contract(coarsest(), leader, ranges, next_level());
    return keep_next_level();
}

bool Hierarchy::contract_clusters(Mass max_mass) {
    assert(depth_ == 0 && !finest_->cluster.empty());
    contractor_.contract_clusters(*finest_, max_mass, next_level());
    return keep_next_level();
}

Level& Hierarchy::next_level() { return levels_.size() == depth_ ? levels_.emplace_back() : levels_[depth_]; }

bool Hierarchy::keep_next_level() {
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
