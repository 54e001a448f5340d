#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "pipeline/report/map_projection.h"
#include "separator/graph/graph.h"

namespace roadcut {

/// A straight line between the places of two nodes.
struct MapRoad {
    NodeId from = 0;
    NodeId to = 0;
};

struct MapRoads {
    std::vector<MapRoad> roads;
    /// The side of the squares whose nodes were merged, in map units, or 0 if every edge is there.
    unsigned square = 0;
};

/// Every edge of the graph, if there are at most `limit`. Otherwise the nodes in each square of a grid are merged into
/// one of them, on a grid that is about as fine as the limit allows.
MapRoads map_roads(const Graph& graph, std::span<const MapPoint> points, std::size_t limit);

}  // namespace roadcut
