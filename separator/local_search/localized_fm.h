#pragma once

#include "separator/local_search/node_fm.h"

namespace roadcut {

/// One round of searches that each start from a few random separator nodes. Such a search climbs out of a local
/// minimum in one place, where a search from the whole separator would first make it worse everywhere.
void localized_round(const WeightedGraph& graph, const Objective& objective, const LocalSearchParameters& parameters,
                     Random& random, NodeFm& fm, Separation& separation);

}  // namespace roadcut
