#pragma once

#include <string_view>

#include "osm_import/region/clip_region.h"

namespace roadcut {

// Both throw std::invalid_argument, whose message leaves naming the file to the caller.

/// The polygon format of Osmosis. A section whose name begins with "!" is cut out of all before it.
osm::ClipRegion parse_poly(std::string_view text);

/// Every Polygon and MultiPolygon in a geometry, a feature or a collection of them.
osm::ClipRegion parse_geojson(std::string_view text);

}  // namespace roadcut
