#include "osm_import/graph/segments.h"

#include <limits>

#include "osm_import/errors.h"

namespace roadcut::osm {
namespace {

/// Calls `visit(road, first, last)` for each longest run of two or more usable points of a road.
template <typename Visit>
void for_each_run(const RoadMap& map, const Visit& visit) {
    for (std::uint32_t road = 0; road < map.roads.size(); ++road) {
        const std::span<const PointId> points = map.points_of(map.roads[road]);
        for (std::uint32_t first = 0, end = 0; first < points.size(); first = ++end) {
            while (end < points.size() && map.is_usable(points[end])) ++end;
            if (end - first >= 2) visit(road, first, end - 1);
        }
    }
}

/// For each point, how many segments would end there if the roads were cut at all their points. The end of a road
/// counts three times unless it is a barrier, so that exactly the points in the middle of one road have two.
std::vector<std::uint32_t> count_segment_ends(const RoadMap& map) {
    std::vector<std::uint32_t> ends(map.states.size());
    for_each_run(map, [&](std::uint32_t road, std::uint32_t first, std::uint32_t last) {
        const std::span<const PointId> points = map.points_of(map.roads[road]);
        for (std::uint32_t i = first + 1; i < last; ++i) ends[points[i]] += 2;
        for (const PointId end : {points[first], points[last]})
            ends[end] += map.states[end] == PointState::kBarrier ? 1U : 3U;
    });
    return ends;
}

}  // namespace

SegmentGraph cut_into_segments(const RoadMap& map) {
    constexpr NodeId kNoNode = std::numeric_limits<NodeId>::max();
    // Each segment may give two arcs, and each end of one a node.
    constexpr std::size_t kMostSegments = std::numeric_limits<ArcId>::max() / 2 - 1;

    SegmentGraph graph;
    // The counts become the first node of each point, in place.
    std::vector<NodeId> node_of_point = count_segment_ends(map);
    for (PointId point = 0; point < node_of_point.size(); ++point) {
        const std::uint32_t ends = node_of_point[point];
        const std::uint32_t nodes = map.states[point] == PointState::kBarrier ? ends : ends > 2 ? 1 : 0;
        node_of_point[point] = nodes > 0 ? static_cast<NodeId>(graph.point_of_node.size()) : kNoNode;
        if (nodes > 0) graph.point_of_node.insert(graph.point_of_node.end(), nodes, point);
    }

    const auto node_at = [&](PointId point) {
        return map.states[point] == PointState::kBarrier ? node_of_point[point]++ : node_of_point[point];
    };
    for_each_run(map, [&](std::uint32_t road, std::uint32_t first, std::uint32_t last) {
        const std::span<const PointId> points = map.points_of(map.roads[road]);
        for (std::uint32_t i = first + 1; i <= last; ++i) {
            if (node_of_point[points[i]] == kNoNode) continue;
            graph.segments.push_back({road, first, i, {node_at(points[first]), node_at(points[i])}});
            first = i;
        }
    });
    if (graph.segments.size() > kMostSegments)
        throw ImportError("the graph has more than 2^32 arcs; import a smaller extract");
    return graph;
}

void keep_nodes(SegmentGraph& graph, const std::vector<bool>& kept) {
    std::vector<NodeId> new_id(kept.size());
    NodeId count = 0;
    for (NodeId node = 0; node < kept.size(); ++node) {
        new_id[node] = count;
        if (kept[node]) graph.point_of_node[count++] = graph.point_of_node[node];
    }
    graph.point_of_node.resize(count);
    std::erase_if(graph.segments, [&](const RoadSegment& segment) {
        return !kept[segment.tail[kForward]] || !kept[segment.tail[kBackward]];
    });
    for (RoadSegment& segment : graph.segments) {
        for (NodeId& end : segment.tail) end = new_id[end];
    }
}

}  // namespace roadcut::osm
