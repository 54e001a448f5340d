#include "cch_order/turns/segment_graph.h"

#include <utility>

namespace roadcut {
namespace {

/// The segment of an earlier arc from `head` to `tail`, or kNoNode. Scanning for it takes a step for each turn.
NodeId segment_of_reverse(const RoadsWithTurns& roads, NodeId tail, NodeId head, std::span<const NodeId> segment_of) {
    if (head >= tail) return kNoNode;
    for (ArcId back = roads.first_out[head]; back < roads.first_out[head + 1]; ++back) {
        if (roads.head[back] == tail) return segment_of[back];
    }
    return kNoNode;
}

}  // namespace

SegmentGraph segment_graph(const RoadsWithTurns& roads, const AllowedTurns& turns) {
    std::vector<NodeId> segment_of(roads.head.size());
    NodeId segment_count = 0;
    for (NodeId v = 0; v + 1 < roads.first_out.size(); ++v) {
        for (ArcId a = roads.first_out[v]; a < roads.first_out[v + 1]; ++a) {
            const NodeId known = segment_of_reverse(roads, v, roads.head[a], segment_of);
            segment_of[a] = known == kNoNode ? segment_count++ : known;
        }
    }

    std::vector<NodeId> tails(turns.to_arc.size());
    std::vector<NodeId> heads(turns.to_arc.size());
    for (ArcId from = 0; from < roads.head.size(); ++from) {
        for (ArcId turn = turns.first_out[from]; turn < turns.first_out[from + 1]; ++turn) {
            tails[turn] = segment_of[from];
            heads[turn] = segment_of[turns.to_arc[turn]];
        }
    }
    return {simple_graph(segment_count, tails, heads), std::move(segment_of)};
}

std::vector<ArcId> arcs_by_segment(std::span<const NodeId> segment_of, std::span<const NodeId> segment_order) {
    std::vector<ArcId> end_rank(segment_order.size(), 0);
    for (const NodeId segment : segment_of) ++end_rank[segment];
    ArcId ranks = 0;
    for (const NodeId segment : segment_order) end_rank[segment] = ranks += end_rank[segment];
    std::vector<ArcId> order(segment_of.size());
    for (ArcId a = 0; a < segment_of.size(); ++a) order[--end_rank[segment_of[a]]] = a;
    return order;
}

}  // namespace roadcut
