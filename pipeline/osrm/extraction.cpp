#include "pipeline/osrm/extraction.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include "pipeline/support/numbers.h"
#include "separator/support/tasks.h"

namespace roadcut::osrm {
namespace {

constexpr std::uint32_t kLow31Bits = kIdLimit - 1;
constexpr const char* kChecksumEntry = "/common/connectivity_checksum";
constexpr const char* kTurnPointsEntry = "/extractor/turn_index";
constexpr const char* kOsmIdsEntry = "/common/nbn_data/osm_node_ids";

/// The top bit of each field is a flag.
struct StoredNode {
    std::uint32_t road_and_is_forward;
    std::uint32_t component;
    std::uint32_t annotation;
};

struct StoredAnnotation {
    std::uint32_t name;
    std::uint16_t turn_lanes;
    std::uint8_t classes;
    std::uint8_t travel_mode;
};

void require_ids_to_fit(const ArchiveReader& archive, std::size_t count, std::string_view what) {
    if (count < kIdLimit) return;
    throw FileError(archive.path(), fmt::format("{} {} are more than the 31 bits of OSRM's hierarchy can number; "
                                                "extract a smaller region",
                                                format_count(count), what));
}

void read_node_costs(const FileSet& files, Nodes& nodes) {
    const ArchiveReader archive = files.open(suffix::kNodeCosts);
    nodes.weight = archive.array<std::uint32_t>("/extractor/edge_based_node_weights");
    nodes.duration = archive.array<std::uint32_t>("/extractor/edge_based_node_durations");
    nodes.metres = archive.array<float>("/extractor/edge_based_node_distances");
    for (const std::size_t count : {nodes.weight.size(), nodes.duration.size(), nodes.metres.size()}) {
        files.require_agreement(count == nodes.size(), suffix::kNodeCosts, suffix::kNodes, "the number of nodes");
    }
    // The top bit marks a one-way road.
    for (std::uint32_t& weight : nodes.weight) weight &= kLow31Bits;
}

}  // namespace

Profile read_profile(const FileSet& files) {
    constexpr const char* kEntry = "/common/properties";
    constexpr std::uint8_t kUnusedMask = 0xff;
    constexpr std::size_t kNameBytes = 256;
    constexpr std::uint32_t kMostDecimals = 9;

    const ArchiveReader archive = files.open(suffix::kProperties);
    const PropertiesLayout& layout = files.release().properties;
    if (archive.byte_count(kEntry) != layout.byte_count) {
        throw FileError(archive.path(), fmt::format("its layout is not that of OSRM {}: it is damaged, or of an "
                                                    "unreleased version; extract with a release of OSRM",
                                                    files.fingerprint().version()));
    }
    std::string bytes(layout.byte_count, '\0');
    archive.read(kEntry, bytes);

    Profile profile;
    const std::string_view name = std::string_view(bytes).substr(layout.weight_name, kNameBytes);
    profile.weight_name = name.substr(0, name.find('\0'));
    for (const char stored : bytes.substr(layout.exclude_masks, layout.exclude_mask_count)) {
        const auto mask = static_cast<std::uint8_t>(stored);
        if (mask != kUnusedMask) profile.exclude_masks.push_back(mask);
    }
    std::uint32_t decimals = 0;
    std::memcpy(&decimals, bytes.data() + layout.weight_precision, sizeof(decimals));
    if (profile.weight_name.size() == kNameBytes || profile.exclude_masks.empty() || decimals > kMostDecimals) {
        archive.refuse_as_damaged("the profile's properties make no sense");
    }
    profile.weight_multiplier = std::pow(10., decimals);
    return profile;
}

Nodes read_nodes(const FileSet& files, const Profile& profile) {
    constexpr const char* kEntry = "/common/ebg_node_data/nodes";
    const ArchiveReader archive = files.open(suffix::kNodes);
    require_ids_to_fit(archive, archive.length<StoredNode>(kEntry), "directions of roads");
    const auto stored = archive.array<StoredNode>(kEntry);
    const auto annotations = archive.array<StoredAnnotation>("/common/ebg_node_data/annotations");
    if (stored.empty()) archive.refuse_as_damaged("it has no roads");

    Nodes nodes;
    resize_large(nodes.direction, stored.size());
    resize_large(nodes.lanes, stored.size());
    for_each_id(stored.size(), [&](NodeId node) {
        const std::uint32_t annotation = stored[node].annotation & kLow31Bits;
        if (annotation >= annotations.size()) archive.refuse_as_damaged("a road has no annotation");
        nodes.direction[node] = std::rotl(stored[node].road_and_is_forward, 1);
        for (unsigned lane = 0; lane < profile.exclude_masks.size(); ++lane) {
            const bool is_excluded = (annotations[annotation].classes & profile.exclude_masks[lane]) != 0;
            if (!is_excluded) nodes.lanes[node] |= static_cast<LaneSet>(1U << lane);
        }
    });
    read_node_costs(files, nodes);
    return nodes;
}

std::vector<Coordinate> read_coordinates(const FileSet& files) {
    return files.open(suffix::kPoints).array<Coordinate>("/common/nbn_data/coordinates");
}

PackedArray read_osm_ids(const FileSet& files) {
    const ArchiveReader archive = files.open(suffix::kPoints);
    PackedArray ids(archive, kOsmIdsEntry, files.release().osm_id_bits);
    if (ids.size() != archive.length<Coordinate>("/common/nbn_data/coordinates")) {
        archive.refuse_as_damaged("it has not one id for each place");
    }
    return ids;
}

Turns read_turns(const FileSet& files, NodeId node_count) {
    constexpr const char* kEntry = "/common/edge_based_edge_list";
    const ArchiveReader archive = files.open(suffix::kTurns);
    files.require_agreement(archive.value<NodeId>("/common/number_of_edge_based_nodes") == node_count, suffix::kTurns,
                            suffix::kNodes, "the number of nodes");
    require_ids_to_fit(archive, archive.length<Turn>(kEntry), "turns");
    Turns turns{archive.array<Turn>(kEntry), archive.value<std::uint32_t>(kChecksumEntry)};
    if (files.has(suffix::kGuidance)) {
        files.require_agreement(
            files.open(suffix::kGuidance).value<std::uint32_t>(kChecksumEntry) == turns.connectivity_checksum,
            suffix::kGuidance, suffix::kTurns, "the connectivity checksum");
    }

    const bool may_have_gaps = files.has(suffix::kPartition);
    for_each_id(turns.list.size(), [&](std::uint32_t id) {
        const Turn& turn = turns.list[id];
        const bool is_sound = turn.exists() ? turn.id == id && std::max(turn.from, turn.to) < node_count
                                            : may_have_gaps && turn.from == turn.to;
        if (!is_sound || turn.is_backward != 0) archive.refuse_as_damaged("a turn joins no two roads");
    });
    return turns;
}

std::size_t count_turn_points(const FileSet& files) {
    return files.open(suffix::kTurnPoints).length<TurnPoints>(kTurnPointsEntry);
}

std::vector<TurnPoints> read_turn_points(const FileSet& files, std::uint64_t point_count) {
    std::vector<TurnPoints> turns = files.open(suffix::kTurnPoints).array<TurnPoints>(kTurnPointsEntry);
    for_each_id(turns.size(), [&](std::uint32_t id) {
        files.require_agreement(std::max({turns[id].from, turns[id].via, turns[id].to}) < point_count,
                                suffix::kTurnPoints, suffix::kPoints, "the number of points");
    });
    return turns;
}

bool has_conditional_restrictions(const FileSet& files) {
    // The entry begins with their number.
    return files.open(suffix::kConditions).length<char>("/common/conditional_restrictions") > sizeof(std::uint64_t);
}

}  // namespace roadcut::osrm
