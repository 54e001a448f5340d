#pragma once

#include <string>
#include <string_view>

#include "osm_import/common/position.h"

namespace roadcut {

// All throw std::invalid_argument, whose message leaves naming the file to the caller.

/// The polygon format of Osmosis, or several such files joined. A section whose name begins with "!" is cut out of
/// all before it in its file.
osm::ClipRegion parse_poly(std::string_view text);

/// Every Polygon and MultiPolygon in a geometry, a feature or a collection of them. Empty ones are skipped.
osm::ClipRegion parse_geojson(std::string text);

/// Refuses a ring that encloses nothing or lies off the globe. `place` begins the message.
void check_clip_ring(const osm::Ring& ring, std::string_view place);

}  // namespace roadcut
