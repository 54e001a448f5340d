#include "cch_order/customize/bottom_cell.h"

#include <algorithm>
#include <cassert>

namespace roadcut {
namespace {

Rows<NodeId> local_upper_ends(const RankedGraph& graph, CellRanks ranks, std::span<const NodeId> boundary) {
    const NodeId inner_count = ranks.end - ranks.begin;
    const auto local_id = [&](NodeId rank) {
        if (rank < ranks.end) return rank - ranks.begin;
        return inner_count + static_cast<NodeId>(std::ranges::lower_bound(boundary, rank) - boundary.begin());
    };
    return make_rows<NodeId>(inner_count + boundary.size(), [&](NodeId v, const auto& add) {
        if (v >= inner_count) return;
        for (const HierarchyArc& arc : graph.arcs[ranks.begin + v]) add(local_id(arc.upper));
    });
}

}  // namespace

std::vector<NodeId> boundary_of_cell(const RankedGraph& graph, CellRanks ranks) {
    std::vector<NodeId> boundary;
    for (ArcId arc = graph.arcs.first[ranks.begin]; arc < graph.arcs.first[ranks.end]; ++arc) {
        const NodeId upper = graph.arcs.values[arc].upper;
        assert(upper < ranks.end || upper >= graph.order.first_top_rank());
        if (upper >= ranks.end) boundary.push_back(upper);
    }
    std::ranges::sort(boundary);
    boundary.erase(std::unique(boundary.begin(), boundary.end()), boundary.end());
    return boundary;
}

BottomCell::BottomCell(const RankedGraph& graph, CellRanks cell_ranks, const OrderProgress& progress)
    : ranks(cell_ranks),
      boundary(boundary_of_cell(graph, ranks)),
      input_ends(local_upper_ends(graph, ranks, boundary)),
      cch(input_ends, inner_count(), progress),
      customization(cch, progress),
      metric(cch.arc_count()) {
    for (NodeId v = 0; v < inner_count(); ++v) {
        const std::span<const HierarchyArc> arcs = graph.arcs[rank_of(v)];
        for (std::size_t i = 0; i < arcs.size(); ++i)
            enter_weight(arcs[i], metric[cch.arc_between(v, input_ends[v][i])]);
    }
    customization.make_basic(metric);
}

}  // namespace roadcut
