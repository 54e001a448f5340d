#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "osm_import/common/road_network.h"

namespace roadcut::osm {

/// How often something occurred, with a few OSM ids to look it up by.
struct Tally {
    static constexpr std::size_t kMaxExamples = 5;

    std::uint64_t count = 0;
    /// The smallest ids, ascending, so that they don't depend on the order of the file.
    std::vector<OsmId> examples;

    void add(OsmId id);
    void add(const Tally& other);

    bool operator==(const Tally&) const = default;
};

/// Tallies by a short name in snake case, such as a reason or a tag's key.
using Tallies = std::map<std::string, Tally, std::less<>>;

Tally& tally_for(Tallies& tallies, std::string_view name);
std::uint64_t total_count(const Tallies& tallies);

/// Strongly connected components, in graph nodes. Forbidden turns are not considered.
struct ComponentAccount {
    /// Of the finished graph.
    std::uint64_t count = 0;
    std::uint64_t largest = 0;
    /// What the import's options removed.
    std::uint64_t dropped = 0;
    std::uint64_t dropped_nodes = 0;

    bool operator==(const ComponentAccount&) const = default;
};

/// What splitting the junctions did.
struct SplitAccount {
    std::uint64_t junctions = 0;
    std::uint64_t added_nodes = 0;
    std::uint64_t added_arcs = 0;
    std::uint64_t u_turns_banned = 0;
    /// Past the limits, routes stay legal. At such a junction they take more links, and after such a forbidden turn
    /// they may turn round in the road.
    std::uint64_t large_junctions = 0;
    std::uint64_t turns_past_limit = 0;

    bool operator==(const SplitAccount&) const = default;
};

/// What an import found, kept and left out.
struct ImportAccount {
    /// The state of the map, in seconds since 1970 (UTC): the replication timestamp in a file's header, or else
    /// that of its newest object. Of several extracts, the oldest counts. Empty if no file tells.
    std::optional<std::int64_t> map_timestamp;
    /// Whether headers or a server stated it. An object's time lags behind that, so the two kinds don't compare.
    bool map_timestamp_is_stated = false;
    /// Objects whose last change was ignored, since the map has a newer version, by kind. Of an extract's objects, only
    /// those that the import reads are compared.
    Tallies outdated_changes;

    std::uint64_t ways_kept = 0;
    /// Ways that look like roads or ferries but are not used, by reason.
    Tallies ways_rejected;
    /// Kept ways with something unusual about them, such as a closed loop or a gap, by kind.
    Tallies ways_irregular;

    /// The distinct nodes that roads refer to, and those of them that are absent from the files.
    std::uint64_t road_nodes = 0;
    Tally absent_nodes;
    std::uint64_t nodes_outside_clip = 0;
    std::uint64_t blocking_barriers = 0;

    /// Ways with a value that the profile could not read, under access, oneway, maxspeed, duration or dimension.
    Tallies unreadable_values;

    ComponentAccount components;

    std::uint64_t restrictions_applied = 0;
    /// The arcs that are there only to express restrictions with via ways.
    std::uint64_t arc_copies = 0;
    /// Restriction relations that forbid nothing in this graph, by reason.
    Tallies restrictions_skipped;
    /// Turns between two ramps that are forbidden although no restriction says so.
    std::uint64_t hairpins = 0;
    /// The pairs of arcs that the restrictions and the hairpins forbid in the plain graph.
    std::uint64_t forbidden_turns = 0;
    std::optional<SplitAccount> split;

    /// Only if a best route may reach kLargestWeight: a route_weight that none exceeds.
    std::optional<std::uint64_t> route_weight_bound;

    bool operator==(const ImportAccount&) const = default;
};

}  // namespace roadcut::osm
