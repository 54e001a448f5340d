#pragma once

#include "osm_import/collect/road_map.h"
#include "osm_import/import.h"
#include "osm_import/support/monitor.h"

namespace roadcut::osm {

/// Reads the extracts, and marks the points outside the clip region. The map has only the roads that the profile
/// takes and of which a stretch is left. Fills the account's timestamp and its figures on ways and nodes.
RoadMap read_road_map(const Profile& profile, const ImportOptions& options, const Monitor& monitor,
                      ImportAccount& account);

}  // namespace roadcut::osm
