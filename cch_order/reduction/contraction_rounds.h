#pragma once

#include "cch_order/presets.h"
#include "cch_order/reduction/shrinking_graph.h"

namespace roadcut {

/// Contracts nodes of low degree, the cheapest first, in rounds of nodes of which no two are neighbours. Returns them
/// by rank, in the runs that they were made in.
std::vector<std::vector<Contraction>> contract_in_rounds(ShrinkingGraph& graph, const ReductionParameters& parameters);

}  // namespace roadcut
