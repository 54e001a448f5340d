#pragma once

#include <span>
#include <vector>

#include "osm_import/collect/road_map.h"

// Mappers often put a gate on the junction instead of a few metres into the side road. Taken literally, it would cut
// the through road.
namespace roadcut::osm {

/// A way that the vehicle may not use, where it meets a blocking point.
struct ClosedBranch {
    PointId point = 0;
    RoadRank rank = RoadRank::kPath;

    auto operator<=>(const ClosedBranch&) const = default;
};

/// Sorted. The rejected roads must still have their nodes in RoadMap::closed_way_nodes.
std::vector<ClosedBranch> closed_branches_of(const RoadMap& map);

/// Opens each blocking point that guards only a closed branch. Where it guards an open one, lists the other arms in
/// RoadMap::through_arms. If no road stands out as the through road, it goes on blocking all.
void settle_junction_barriers(RoadMap& map, std::span<const ClosedBranch> closed);

}  // namespace roadcut::osm
