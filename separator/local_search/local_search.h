#pragma once

#include "separator/local_search/node_fm.h"

namespace roadcut {

/// Brings the blocks within the limit, and leaves balanced ones alone.
void restore_balance(const WeightedGraph& graph, const Objective& objective, Random& random, NodeFm& fm,
                     Separation& separation);

/// Classic, balancing and localized searches, until they find nothing more. Never makes the score worse.
void search_locally(const WeightedGraph& graph, const Objective& objective, const LocalSearchParameters& parameters,
                    Random& random, NodeFm& fm, Separation& separation);

}  // namespace roadcut
