#pragma once

#include <span>
#include <vector>

#include "cch_order/turns/turn_graph.h"

namespace roadcut {

/// The turn-expanded graph with each arc and its reverse merged into one node, a segment. Its separators are cuts of
/// the road graph. A chain of two-way roads is a plain path in it, which the reductions remove.
struct SegmentGraph {
    Graph graph;
    std::vector<NodeId> segment_of;  ///< By arc.
};

SegmentGraph segment_graph(const RoadsWithTurns& roads, const AllowedTurns& turns);

/// Gives each arc the place of its segment.
std::vector<ArcId> arcs_by_segment(std::span<const NodeId> segment_of, std::span<const NodeId> segment_order);

}  // namespace roadcut
