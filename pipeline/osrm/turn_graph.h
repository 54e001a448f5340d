#pragma once

#include <span>

#include "cch_order/customize/contraction_hierarchy.h"
#include "pipeline/osrm/extraction.h"
#include "pipeline/osrm/kept_files.h"
#include "pipeline/osrm/update.h"

namespace roadcut::osrm {

/// The graph to contract, by OSRM's rules: a weight is at least 1, and parallel turns become one with the least weight,
/// the least duration and the least length. Without `updated_costs`, it has the extraction's own.
LanedGraph turn_graph(const Turns& turns, std::span<const TurnCost> updated_costs, std::span<const LaneSet> lanes,
                      const Profile& profile);

GraphHashes hash_graph(const Turns& turns, const Nodes& nodes);

}  // namespace roadcut::osrm
