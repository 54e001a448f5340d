#pragma once

#include <vector>

#include "cch_order/customize/hub_labels.h"
#include "cch_order/customize/ranked_graph.h"

namespace roadcut {

/// What is left of a perfectly customized CCH. The top's nodes are numbered by their ranks, from 0.
struct PrunedCch {
    /// The finished hierarchy below the top.
    std::vector<ContractionHierarchy::Block> bottom;
    /// The top's own graph: the shortest paths from one of its nodes to the next, and loops.
    Rows<HierarchyArc> top_graph;
    /// The top of the CCH, which knows all distances there.
    PrunedTop top_cch;
};

/// Customizes the CCH of the graph's first kVectorLanes lanes, and keeps what shortest paths need. `share` is the part
/// of the run that this stands for in the progress.
PrunedCch customize_and_prune(const RankedGraph& graph, OrderProgress& progress, double share);

}  // namespace roadcut
