#pragma once

#include <span>
#include <vector>

#include "osm_import/collect/road_map.h"
#include "osm_import/common/account.h"
#include "osm_import/common/options.h"
#include "osm_import/profile/profile.h"

namespace roadcut::osm {

/// Marks the points outside the clip region, and leaves only the roads that the profile takes and of which a stretch
/// is left. Fills the account's figures on ways and nodes.
void keep_usable_roads(RoadMap& map, const Profile& profile, const ImportOptions& options, ImportAccount& account);

/// Decides what no single object tells: which ferries carry the vehicle, which roads join across the antimeridian,
/// and what a barrier on a junction guards. The map must still have its rejected roads.
void settle_roads(RoadMap& map, const Profile& profile);

/// Rejects the ferries that carry the vehicle on none of their routes, and shares a route's duration out over those
/// of its ways that have none. A rejected road must have no points.
void settle_ferries(RoadMap& map);

/// Where each piece of a crossing carries the duration of the whole, shares it out over them. For settled ferries.
void share_repeated_durations(RoadMap& map);

/// OSM splits a road at longitude 180 into two ways that share no node. Makes both end at the point with the lower
/// id. A rejected road must have no points.
void join_across_antimeridian(RoadMap& map);

// Mappers often put a gate on the junction instead of a few metres into the side road. Taken literally, it would cut
// the through road. A point with kGateFlags counts as blocking here, so that its flags spare that road too.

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
