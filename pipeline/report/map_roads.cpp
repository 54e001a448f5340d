#include "pipeline/report/map_roads.h"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <unordered_set>

namespace roadcut {
namespace {

std::vector<MapRoad> every_road(const Graph& graph) {
    std::vector<MapRoad> roads;
    for (NodeId from = 0; from < graph.node_count(); ++from) {
        for (const NodeId to : graph.neighbours(from)) {
            if (from < to) roads.push_back({from, to});
        }
    }
    return roads;
}

/// One road for each pair of squares that an edge joins. Gives up as soon as they are too many, which makes it cheap
/// to try grids that are far too fine.
std::optional<std::vector<MapRoad>> roads_between_squares(const Graph& graph, std::span<const MapPoint> points,
                                                          unsigned side, std::size_t limit) {
    const auto square_of = [&](NodeId v) { return (points[v].x / side) << 16U | (points[v].y / side); };
    // A real node stands for its square, since their centres would look like a lattice.
    std::unordered_map<std::uint32_t, NodeId> node_of_square;
    std::unordered_set<std::uint64_t> joined(limit);
    std::vector<MapRoad> roads;
    for (NodeId from = 0; from < graph.node_count(); ++from) {
        const std::uint32_t here = square_of(from);
        for (const NodeId to : graph.neighbours(from)) {
            if (to < from) continue;
            const std::uint32_t there = square_of(to);
            if (here == there) continue;
            if (!joined.insert(std::uint64_t{std::min(here, there)} << 32U | std::max(here, there)).second) continue;
            if (roads.size() == limit) return std::nullopt;
            roads.push_back({node_of_square.try_emplace(here, from).first->second,
                             node_of_square.try_emplace(there, to).first->second});
        }
    }
    return roads;
}

}  // namespace

MapRoads map_roads(const Graph& graph, std::span<const MapPoint> points, std::size_t limit) {
    if (graph.arc_count() / 2 <= limit) return {every_road(graph), 0};
    // Ends at the latest when one square covers the map. Finer grids than the first would not be told apart by eye.
    for (unsigned side = 16;; side += side / 2) {
        if (auto roads = roads_between_squares(graph, points, side, limit)) return {std::move(*roads), side};
    }
}

}  // namespace roadcut
