#pragma once

#include "separator/coarsening/hierarchy.h"
#include "separator/support/random.h"

namespace roadcut {

/// Contracts rated GPA matchings until the graph is below the limit or stops shrinking.
///
/// If `part` is not empty, only nodes of the same part are merged, so that the separator survives for a V-cycle,
/// and `part` becomes that of the coarsest graph.
void coarsen(const WeightedGraph& graph, const CoarseningParameters& parameters, Random& random,
             std::vector<Part>& part, Hierarchy& hierarchy);

}  // namespace roadcut
