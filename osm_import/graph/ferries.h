#pragma once

#include "osm_import/collect/road_map.h"

namespace roadcut::osm {

/// Rejects the ferries that carry the vehicle on none of their routes, and shares a route's duration out over those
/// of its ways that have none. A rejected road must have no points.
void settle_ferries(RoadMap& map);

}  // namespace roadcut::osm
