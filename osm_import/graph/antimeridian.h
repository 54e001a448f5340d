#pragma once

#include "osm_import/collect/road_map.h"

namespace roadcut::osm {

/// OSM splits a road at longitude 180 into two ways that share no node. Makes both end at the point with the lower
/// id. A rejected road must have no points.
void join_across_antimeridian(RoadMap& map);

}  // namespace roadcut::osm
