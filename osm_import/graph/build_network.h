#pragma once

#include "osm_import/collect/road_map.h"
#include "osm_import/import.h"
#include "osm_import/support/monitor.h"

namespace roadcut::osm {

/// The network of a map's roads; it has no arcs if none is left. Fills the account's figures on components and
/// restrictions.
RoadNetwork build_network(RoadMap map, const Profile& profile, const ImportOptions& options, const Monitor& monitor,
                          ImportAccount& account);

}  // namespace roadcut::osm
