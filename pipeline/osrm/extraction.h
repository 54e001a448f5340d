#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cch_order/customize/contraction_hierarchy.h"
#include "pipeline/osrm/file_set.h"
#include "pipeline/osrm/packed_array.h"

// The files of an extraction that no update changes. A *road* leads from junction to junction through *points*, which
// are OSM nodes. The graph to contract has a *node* for each direction in which a road may be used, and further ones
// where a restriction runs over it. Its arcs are the *turns*. Durations are in tenths of a second.
// OSRM's files have no checksums, but they say much twice. Each reader refuses what contradicts the files before it.
namespace roadcut::osrm {

/// An edge of the hierarchy has 31 bits for the id of a turn or a node, and 30 with a sign for its duration.
inline constexpr std::uint32_t kIdLimit = std::uint32_t{1} << 31U;
inline constexpr std::uint32_t kDurationLimit = std::uint32_t{1} << 29U;

struct Profile {
    std::string weight_name;
    /// The stored units in one of the profile's weight.
    double weight_multiplier = 1;
    /// For each lane, the classes of roads that it excludes.
    std::vector<std::uint8_t> exclude_masks;
};

Profile read_profile(const FileSet& files);

/// One direction of a road: twice the road's number, plus 1 for the direction of its points.
using DirectionId = std::uint32_t;

struct Nodes {
    std::vector<DirectionId> direction;
    std::vector<LaneSet> lanes;
    /// What the whole road costs by the profile.
    std::vector<std::uint32_t> weight;
    std::vector<std::uint32_t> duration;
    std::vector<float> metres;

    [[nodiscard]] NodeId size() const { return static_cast<NodeId>(direction.size()); }
};

Nodes read_nodes(const FileSet& files, const Profile& profile);

/// In millionths of a degree.
struct Coordinate {
    std::int32_t longitude;
    std::int32_t latitude;
};

using PointId = std::uint32_t;

std::vector<Coordinate> read_coordinates(const FileSet& files);
PackedArray read_osm_ids(const FileSet& files);

/// As it is stored. Its costs are those of the whole road `from`, plus the penalties for turning.
struct Turn {
    NodeId from;
    NodeId to;
    std::uint32_t id;
    std::int32_t weight;
    float metres;
    std::int32_t duration : 30;
    std::uint32_t is_forward : 1;
    std::uint32_t is_backward : 1;

    /// False for the gap that osrm-partition leaves in the place of a parallel turn.
    [[nodiscard]] bool exists() const { return is_forward != 0; }
};
static_assert(sizeof(Turn) == 24);

struct Turns {
    /// By id.
    std::vector<Turn> list;
    /// The server compares it between the hierarchy and the turns' guidance.
    std::uint32_t connectivity_checksum = 0;
};

Turns read_turns(const FileSet& files, NodeId node_count);

/// The via point of a turn, between its neighbours on the two roads.
struct TurnPoints {
    PointId from;
    PointId via;
    PointId to;
};

std::size_t count_turn_points(const FileSet& files);
/// By the id of the turn.
std::vector<TurnPoints> read_turn_points(const FileSet& files, std::uint64_t point_count);

bool has_conditional_restrictions(const FileSet& files);

}  // namespace roadcut::osrm
