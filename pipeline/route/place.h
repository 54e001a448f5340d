#pragma once

#include <string>
#include <string_view>

#include "osm_import/common/position.h"

namespace roadcut {

/// From "LAT,LON". Throws std::invalid_argument, whose message says what was expected.
Place parse_place(std::string_view text);

/// "35.8989,14.5146"
std::string place_text(Place place);

double metres_between(Place a, Place b);

/// The degrees east from one place to another, the shorter way round.
double degrees_east(Place from, Place to);

/// The place at a share of the straight line.
Place place_between(Place from, Place to, double share);

}  // namespace roadcut
