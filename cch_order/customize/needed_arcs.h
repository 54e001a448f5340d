#pragma once

#include <vector>

#include "cch_order/customize/bottom_cell.h"

namespace roadcut {

/// Finds the arcs of a cell's CCH that some shortest path needs, and each one's middle node. The cell's metric must be
/// perfect. The cell's nodes and their arcs are added to `block`. The arcs through the cell from one boundary node to
/// another, or the same, are added to `across`, with ranks for their ends.
void collect_needed_arcs(const RankedGraph& graph, const BottomCell& cell, ContractionHierarchy::Block& block,
                         std::vector<PlacedArc>& across);

}  // namespace roadcut
