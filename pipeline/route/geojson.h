#pragma once

#include <span>
#include <vector>

#include "pipeline/route/place.h"
#include "pipeline/support/json.h"

namespace roadcut {

/// To a millionth of a degree, which is about what the graph's floats hold.
Json geojson_position(Place place);

/// A LineString, or else a MultiLineString. GeoJSON wants a line cut where it crosses the antimeridian, or else maps
/// draw it around the world.
Json geojson_geometry(std::span<const std::vector<Place>> lines);

}  // namespace roadcut
