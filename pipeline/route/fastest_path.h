#pragma once

#include <optional>
#include <vector>

#include "pipeline/route/nearest_road.h"

namespace roadcut {

/// An arc, or the part of it between two shares of its length.
struct ArcPart {
    osm::ArcId arc = 0;
    double from_share = 0;
    double to_share = 1;
};

enum class ForbiddenTurns { kObey, kIgnore };

/// By Dijkstra's algorithm on the arcs, so it needs no order. Empty if there is no path; a path from a point to itself
/// has no parts.
std::optional<std::vector<ArcPart>> fastest_path(const osm::RoadNetwork& network, const RoadPoint& from,
                                                 const RoadPoint& to, ForbiddenTurns turns);

}  // namespace roadcut
