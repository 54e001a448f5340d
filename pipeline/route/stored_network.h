#pragma once

#include <filesystem>

#include "osm_import/common/road_network.h"

namespace roadcut {

/// Reads what a route needs from a folder of RoutingKit vectors. OSM ids, shapes and forbidden turns stay empty if the
/// folder has none. Throws a RunError that names the vector at fault.
osm::RoadNetwork read_network(const std::filesystem::path& folder);

}  // namespace roadcut
