#pragma once

#include <cstdint>
#include <optional>

#include "osm_import/common/road_network.h"

namespace roadcut::osm {

/// Empty if every best route, turns aside, has a route_weight below `limit`, or if a large map is far too compact for
/// a real route to reach that. Otherwise a weight that none exceeds. Where all nodes reach each other over two-way
/// roads, it is at most twice that of the heaviest.
std::optional<std::uint64_t> route_weight_bound_past(std::uint64_t limit, const RoadNetwork& network);

}  // namespace roadcut::osm
