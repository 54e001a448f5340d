#pragma once

#include <span>
#include <vector>

#include "cch_order/customize/ranked_graph.h"

namespace roadcut {

/// The ranks of a cell are `begin` up to, not including, `end`.
struct CellRanks {
    NodeId begin;
    NodeId end;
};

/// The ranks of the top's nodes that touch the cell, ascending.
std::vector<NodeId> boundary_of_cell(const RankedGraph& graph, CellRanks ranks);

/// A cell below the top, as a CCH of its own with basic weights. Its nodes are the cell's, and then its boundary.
///
/// A cell meets the rest of the graph only in the arcs between its boundary nodes. So it is built when it is needed,
/// twice, and fits into the cache; the CCH of all cells together, many times the size of the result, never exists.
struct BottomCell {
    BottomCell(const RankedGraph& graph, CellRanks cell_ranks, const OrderProgress& progress);

    [[nodiscard]] NodeId inner_count() const { return ranks.end - ranks.begin; }
    [[nodiscard]] NodeId rank_of(NodeId v) const {
        return v < inner_count() ? ranks.begin + v : boundary[v - inner_count()];
    }

    CellRanks ranks;
    std::vector<NodeId> boundary;
    /// For each inner node, the upper ends of its arcs in the input, in their sequence.
    Rows<NodeId> input_ends;
    CchGraph cch;
    Customization<LaneWeights> customization;
    LaneMetric metric;
};

}  // namespace roadcut
