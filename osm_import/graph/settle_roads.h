#pragma once

#include "osm_import/collect/road_map.h"
#include "osm_import/profile/profile.h"

namespace roadcut::osm {

/// Decides what no single object tells: which ferries carry the vehicle, which roads join across the antimeridian,
/// and what a barrier on a junction guards. The map must still have its rejected roads.
void settle_roads(RoadMap& map, const Profile& profile);

}  // namespace roadcut::osm
