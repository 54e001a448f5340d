#include "osm_import/graph/segments.h"

#include <algorithm>
#include <limits>
#include <map>
#include <numeric>
#include <tuple>

#include "osm_import/common/options.h"
#include "osm_import/common/parallel.h"

namespace roadcut::osm {
namespace {

constexpr NodeId kNoGraphNode = std::numeric_limits<NodeId>::max();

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
        for (const PointId end : {points[first], points[last]}) ends[end] += is_blocking(map.states[end]) ? 1U : 3U;
    });
    return ends;
}

/// Hands out the nodes of the blocking points: one for each arm, but a shared one for the arms of a through road.
class BarrierNodes {
  public:
    /// Lowers the counts of segment ends to those of the nodes.
    BarrierNodes(const RoadMap& map, std::vector<std::uint32_t>& ends) : map_(map) {
        for (const Arm& arm : map.through_arms) {
            if (map.is_usable(arm.neighbour) && !shared_.emplace(arm.point, kNoGraphNode).second) --ends[arm.point];
        }
    }

    /// `next` is the point's first node that is not yet given out.
    NodeId take(const Arm& arm, NodeId& next) {
        if (!std::ranges::binary_search(map_.through_arms, arm)) return next++;
        NodeId& shared = shared_.at(arm.point);
        if (shared == kNoGraphNode) shared = next++;
        return shared;
    }

  private:
    const RoadMap& map_;
    std::map<PointId, NodeId> shared_;
};

}  // namespace

SegmentGraph cut_into_segments(const RoadMap& map) {
    // Each segment may give two arcs, and each end of one a node.
    constexpr std::size_t kMostSegments = std::numeric_limits<ArcId>::max() / 2 - 1;

    SegmentGraph graph;
    // The counts become the first node of each point, in place.
    std::vector<NodeId> node_of_point = count_segment_ends(map);
    BarrierNodes barrier_nodes(map, node_of_point);
    for (PointId point = 0; point < node_of_point.size(); ++point) {
        const std::uint32_t ends = node_of_point[point];
        const std::uint32_t nodes = is_blocking(map.states[point]) ? ends : ends > 2 ? 1 : 0;
        node_of_point[point] = nodes > 0 ? static_cast<NodeId>(graph.point_of_node.size()) : kNoGraphNode;
        if (nodes > 0) graph.point_of_node.insert(graph.point_of_node.end(), nodes, point);
    }

    const auto node_at = [&](const Arm& arm) {
        NodeId& node = node_of_point[arm.point];
        return is_blocking(map.states[arm.point]) ? barrier_nodes.take(arm, node) : node;
    };
    for_each_run(map, [&](std::uint32_t road, std::uint32_t first, std::uint32_t last) {
        const std::span<const PointId> points = map.points_of(map.roads[road]);
        for (std::uint32_t i = first + 1; i <= last; ++i) {
            if (node_of_point[points[i]] == kNoGraphNode) continue;
            const OsmId way = map.roads[road].id;
            graph.segments.push_back(
                {road,
                 first,
                 i,
                 {node_at({points[first], points[first + 1], way}), node_at({points[i], points[i - 1], way})}});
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

Arcs arrange_arcs(const RoadMap& map, const SegmentGraph& graph, unsigned threads) {
    const auto for_each_arc = [&](const auto& visit) {
        for (std::size_t i = 0; i < graph.segments.size(); ++i) {
            const RoadSegment& segment = graph.segments[i];
            for (const Direction direction : kDirections) {
                if (!map.roads[segment.road].use.is_open(direction)) continue;
                visit(segment.tail[direction], segment.head(direction), Course(i, direction));
            }
        }
    };

    // A counting sort by tail. Each entry of first_out counts down from the end of its node's arcs to their start.
    Arcs arcs;
    arcs.first_out.resize(graph.point_of_node.size() + 1);
    for_each_arc([&](NodeId tail, NodeId /*head*/, Course /*course*/) { ++arcs.first_out[tail]; });
    std::partial_sum(arcs.first_out.begin(), arcs.first_out.end(), arcs.first_out.begin());
    std::vector<std::pair<NodeId, Course>> sorted(arcs.first_out.back());
    for_each_arc([&](NodeId tail, NodeId head, Course course) { sorted[--arcs.first_out[tail]] = {head, course}; });

    arcs.head.resize(sorted.size());
    arcs.course.resize(sorted.size());
    for_each_slice(graph.point_of_node.size(), threads, [&](std::size_t begin, std::size_t end) {
        for (std::size_t node = begin; node < end; ++node) {
            std::sort(sorted.begin() + arcs.first_out[node], sorted.begin() + arcs.first_out[node + 1]);
        }
        for (ArcId arc = arcs.first_out[begin]; arc < arcs.first_out[end]; ++arc)
            std::tie(arcs.head[arc], arcs.course[arc]) = sorted[arc];
    });
    return arcs;
}

}  // namespace roadcut::osm
