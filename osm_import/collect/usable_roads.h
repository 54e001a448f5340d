#pragma once

#include "osm_import/collect/road_map.h"
#include "osm_import/import.h"

namespace roadcut::osm {

/// Marks the points outside the clip region, and leaves only the roads that the profile takes and of which a stretch
/// is left. Fills the account's figures on ways and nodes.
void keep_usable_roads(RoadMap& map, const Profile& profile, const ImportOptions& options, ImportAccount& account);

}  // namespace roadcut::osm
