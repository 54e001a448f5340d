#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "cch_order/tree/separator_tree.h"
#include "pipeline/report/map_projection.h"
#include "separator/graph/graph.h"

namespace roadcut {

using MapCellId = std::uint16_t;

/// A cell that is large enough to be seen on a map.
struct MapCell {
    MapCellId parent = 0;
    int depth = 0;
    NodeId node_count = 0;
    /// The nodes that part its children. Empty if it has none, or if no road joins them.
    std::vector<NodeId> separator;
};

/// The top of a dissection as a person sees it. In the separator tree, each dead end that hangs from a separator
/// starts a new level. Here a level ends only where a sizeable piece comes off.
struct MapCells {
    static constexpr int kMaxDepth = 10;
    static constexpr std::size_t kMaxCells = 5'000;
    static constexpr std::size_t kMaxSeparatorNodes = 120'000;

    /// By depth, the whole graph first. Of siblings, the largest comes first.
    std::vector<MapCell> cells;
    /// For each node, the deepest of these cells that holds it.
    std::vector<MapCellId> cell_of_node;
};

/// Gives as many whole levels as fit the limits above.
MapCells map_cells(const SeparatorTree& tree);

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

// Trips are personal data, so the map shows only large squares in which many of them end, and in several spots.
inline constexpr double kSmallestDemandSquareMetres = 1000;
inline constexpr std::uint64_t kFewestPlacesInSquare = 20;
inline constexpr std::uint64_t kFewestNodesInSquare = 3;
inline constexpr unsigned kDemandLevels = 5;

struct DemandSquare {
    unsigned column = 0;
    unsigned row = 0;
    /// From 1 to kDemandLevels for the busiest. Each level has a third of the weight of the next.
    unsigned level = 0;
};

struct MapDemand {
    /// In map units.
    unsigned side = 0;
    std::vector<DemandSquare> squares;
};

/// Both spans have a value for each node.
MapDemand map_demand(const MapProjection& map, std::span<const float> weight, std::span<const std::uint32_t> places);

}  // namespace roadcut
