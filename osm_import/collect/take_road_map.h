#pragma once

#include <cstddef>

#include "osm_import/collect/collected_map.h"

namespace roadcut::osm {

/// The map of the profile at a position, still with its rejected roads. It uses up that profile's part. The last one
/// also uses up what the profiles share, so that no array is held twice.
RoadMap take_road_map(CollectedMap& collected, std::size_t profile, bool is_last);

}  // namespace roadcut::osm
