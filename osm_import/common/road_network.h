#pragma once

#include <cstdint>
#include <vector>

namespace roadcut::osm {

using OsmId = std::int64_t;
using NodeId = std::uint32_t;
using ArcId = std::uint32_t;

/// Engines read 2^31 - 1 as infinity, so no length or travel time is larger than this.
inline constexpr std::uint32_t kLargestWeight = (1U << 31U) - 2;

/// The points between the two ends of each arc, in the direction of travel.
struct RoadShapes {
    /// The points of arc a are first_point[a] up to, not including, first_point[a + 1]. Empty without shapes.
    std::vector<std::uint32_t> first_point;
    std::vector<float> latitude;
    std::vector<float> longitude;

    bool operator==(const RoadShapes&) const = default;
};

/// A directed road graph in RoutingKit's layout. Nodes are numbered by ascending OSM id. Arcs are sorted by tail,
/// head, way id and position in the way, forward before backward. An arc on the via way of a restriction is
/// followed by copies that differ from it only in their forbidden turns.
struct RoadNetwork {
    /// The arcs of node v are first_out[v] up to, not including, first_out[v + 1].
    std::vector<ArcId> first_out{0};
    /// In degrees, for each node.
    std::vector<float> latitude;
    std::vector<float> longitude;
    /// An id repeats only at a blocking barrier, which has one node for each road that it cuts off.
    std::vector<OsmId> osm_node_id;

    std::vector<NodeId> head;
    /// In metres, for each arc.
    std::vector<std::uint32_t> geo_distance;
    /// In milliseconds, for each arc.
    std::vector<std::uint32_t> travel_time;
    std::vector<OsmId> osm_way_id;

    /// Pairs of arcs, sorted and without repeats.
    std::vector<ArcId> forbidden_turn_from_arc;
    std::vector<ArcId> forbidden_turn_to_arc;

    RoadShapes shapes;

    [[nodiscard]] NodeId node_count() const { return static_cast<NodeId>(first_out.size() - 1); }
    [[nodiscard]] ArcId arc_count() const { return static_cast<ArcId>(head.size()); }

    bool operator==(const RoadNetwork&) const = default;
};

}  // namespace roadcut::osm
