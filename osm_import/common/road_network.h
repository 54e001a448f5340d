#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <span>
#include <string_view>
#include <vector>

namespace roadcut::osm {

using OsmId = std::int64_t;
using NodeId = std::uint32_t;
using ArcId = std::uint32_t;

/// Engines read 2^31 - 1 as infinity, so no length or travel time is larger than this.
inline constexpr std::uint32_t kLargestWeight = (1U << 31U) - 2;

/// The bits of RoadNetwork::arc_flags. They are published, so a new one goes at the end.
enum ArcFlag : std::uint16_t {
    kToll = 1U << 0U,
    kOnFerry = 1U << 1U,
    kDestinationOnly = 1U << 2U,
    kTunnel = 1U << 3U,
    kBridge = 1U << 4U,
    kUnpaved = 1U << 5U,
    kPushed = 1U << 6U,
    /// A tag has a condition, such as hours, that the import cannot apply.
    kConditional = 1U << 7U,
    kRoundabout = 1U << 8U,
    kFord = 1U << 9U,
    /// The vehicle may turn round at the arc's head, even if the road goes on.
    kTurnsAnywhere = 1U << 10U,
    /// No road, but a step within a split junction.
    kLink = 1U << 11U,
};

inline constexpr auto kArcFlagNames =
    std::to_array<std::string_view>({"toll", "ferry", "destination_only", "tunnel", "bridge", "unpaved", "pushed",
                                     "conditional", "roundabout", "ford", "turns_anywhere", "link"});

/// By the value of RoadNetwork::road_class, which is published too. Most are values of `highway`.
inline constexpr auto kRoadClassNames = std::to_array<std::string_view>(
    {"other",     "motorway",       "motorway_link", "trunk",         "trunk_link",   "primary",     "primary_link",
     "secondary", "secondary_link", "tertiary",      "tertiary_link", "unclassified", "residential", "living_street",
     "service",   "road",           "busway",        "track",         "pedestrian",   "cycleway",    "footway",
     "path",      "bridleway",      "steps",         "ferry"});

/// The points between the two ends of each arc, in the direction of travel.
struct RoadShapes {
    /// The points of arc a are first_point[a] up to, not including, first_point[a + 1]. Empty without shapes.
    std::vector<std::uint32_t> first_point;
    std::vector<float> latitude;
    std::vector<float> longitude;

    bool operator==(const RoadShapes&) const = default;
};

/// Stands for the plain arc of a link.
inline constexpr ArcId kLinkArc = std::numeric_limits<ArcId>::max();

/// How a network with split junctions stands to the plain one. Its first nodes are the plain network's, and trips start
/// at those. Copies follow, by ascending plain node. All vectors are empty in a plain network.
struct SplitOrigins {
    /// For each plain node, where a trip to it ends.
    std::vector<NodeId> arrival_node;
    /// For each node, and for each arc. Every plain arc occurs.
    std::vector<NodeId> plain_node;
    std::vector<ArcId> plain_arc;
    /// The plain network's forbidden turns.
    std::vector<ArcId> forbidden_turn_from_arc;
    std::vector<ArcId> forbidden_turn_to_arc;

    bool operator==(const SplitOrigins&) const = default;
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
    /// What a route should minimize: the travel time with the profile's penalties.
    std::vector<std::uint32_t> route_weight;
    std::vector<OsmId> osm_way_id;
    std::vector<std::uint16_t> arc_flags;
    std::vector<std::uint8_t> road_class;

    /// Pairs of arcs, sorted and without repeats.
    std::vector<ArcId> forbidden_turn_from_arc;
    std::vector<ArcId> forbidden_turn_to_arc;

    RoadShapes shapes;
    SplitOrigins split;

    [[nodiscard]] NodeId node_count() const { return static_cast<NodeId>(first_out.size() - 1); }
    [[nodiscard]] ArcId arc_count() const { return static_cast<ArcId>(head.size()); }

    [[nodiscard]] NodeId tail_of(ArcId arc) const;
    [[nodiscard]] bool is_split() const { return !split.arrival_node.empty(); }

    /// Gives each node and arc the coordinates, weights and other attributes of the one whose id stands in its place
    /// here. An arc of kLinkArc gets those of a link. Vectors that are empty stay so.
    void take_attributes_from(std::span<const NodeId> nodes, std::span<const ArcId> arcs);

    bool operator==(const RoadNetwork&) const = default;
};

/// The plain network that a split one was made of. Any other is returned as it is.
RoadNetwork with_junctions_joined(RoadNetwork network);

}  // namespace roadcut::osm
