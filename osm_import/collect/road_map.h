#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "osm_import/common/ids.h"
#include "osm_import/common/position.h"
#include "osm_import/profile/node_rules.h"
#include "osm_import/profile/relation_rules.h"
#include "osm_import/profile/way_use.h"
#include "osm_import/read/objects.h"

namespace roadcut::osm {

/// Orders the copies of one object: twice its version, plus one if it is deleted.
using Revision = std::uint32_t;

struct Road {
    OsmId id = 0;
    Revision revision = 0;
    /// Its points are RoadMap::road_points[first_point] and the following. Until settle_roads(), those of a
    /// rejected road are in RoadMap::closed_way_nodes instead.
    std::uint32_t point_count = 0;
    std::uint64_t first_point = 0;
    WayUse use;
    /// Whether the way named a node twice in a row.
    bool repeats_node = false;
};

struct Restriction {
    OsmId id = 0;
    Revision revision = 0;
    TurnRule rule;
    RestrictionMembers members;

    auto operator<=>(const Restriction&) const = default;
};

/// A relation of route=ferry, whose tags speak for its ways.
struct FerryRoute {
    OsmId id = 0;
    Revision revision = 0;
    FerryTerms terms;
    std::vector<OsmId> ways;

    auto operator<=>(const FerryRoute&) const = default;
};

/// One of the ways out of a point, by the next point along it.
struct Arm {
    PointId point = 0;
    PointId neighbour = 0;
    OsmId way = 0;

    auto operator<=>(const Arm&) const = default;
};

/// All that a profile needs of the extracts, whatever their format and order.
struct RoadMap {
    /// All three by ascending id.
    std::vector<Road> roads;
    std::vector<Restriction> restrictions;
    std::vector<FerryRoute> ferry_routes;
    std::vector<PointId> road_points;

    /// The nodes of the rejected roads, until settle_roads().
    std::vector<OsmId> closed_way_nodes;
    /// Sorted. These stay joined although their point blocks, since it guards only the other arms.
    std::vector<Arm> through_arms;

    /// For each point.
    IdIndex point_ids;
    std::vector<Position> positions;
    std::vector<PointState> states;

    [[nodiscard]] std::span<const PointId> points_of(const Road& road) const {
        return std::span(road_points).subspan(road.first_point, road.point_count);
    }

    [[nodiscard]] bool is_usable(PointId point) const { return states[point] >= PointState::kOpen; }

    /// Whether none of its nodes is absent.
    [[nodiscard]] bool is_whole(const Road& road) const {
        return std::ranges::none_of(points_of(road),
                                    [&](PointId point) { return states[point] == PointState::kAbsent; });
    }

    /// Null if the map has no such road.
    [[nodiscard]] const Road* find_road(OsmId way) const {
        const auto road = std::ranges::lower_bound(roads, way, {}, &Road::id);
        return road != roads.end() && road->id == way ? &*road : nullptr;
    }

    /// In metres.
    [[nodiscard]] double length_of(std::span<const PointId> points) const {
        double length = 0;
        for (std::size_t i = 1; i < points.size(); ++i)
            length += distance_between(positions[points[i - 1]], positions[points[i]]);
        return length;
    }
};

inline Revision revision_of(const Object& object) { return 2 * object.version + (object.deleted ? 1U : 0U); }

/// That an object exists in some revision, whatever its content.
struct ObjectCopy {
    OsmId id = 0;
    Revision revision = 0;

    auto operator<=>(const ObjectCopy&) const = default;
};

/// Quick for the few ascending runs that a sorted extract and its changes make.
template <typename Record, typename Less>
void sort_runs(std::vector<Record>& records, const Less& less) {
    constexpr int kMostMerges = 8;
    auto sorted_end = std::is_sorted_until(records.begin(), records.end(), less);
    for (int merges = 0; sorted_end != records.end(); ++merges) {
        if (merges == kMostMerges) std::sort(sorted_end, records.end(), less);
        const auto run_end = std::is_sorted_until(sorted_end, records.end(), less);
        std::inplace_merge(records.begin(), sorted_end, run_end, less);
        sorted_end = run_end;
    }
}

/// Leaves one record for each id, that of its newest copy, by ascending id. The newest copy may be one without a
/// record, such as a road that was deleted or became a ditch, so `copies` lists them all, sorted. `is_better` decides
/// among records of one revision, by their content, so that the order of a file never does.
template <typename Record, typename Better>
void keep_newest(std::vector<Record>& records, std::span<const ObjectCopy> copies, const Better& is_better) {
    sort_runs(records, [&](const Record& a, const Record& b) {
        if (a.id != b.id) return a.id < b.id;
        return a.revision != b.revision ? a.revision > b.revision : is_better(a, b);
    });
    const auto same_id = [](const Record& a, const Record& b) { return a.id == b.id; };
    records.erase(std::unique(records.begin(), records.end(), same_id), records.end());
    if (copies.empty()) return;
    std::erase_if(records, [&](const Record& record) {
        const auto newer = std::upper_bound(copies.begin(), copies.end(), ObjectCopy{record.id, record.revision});
        return newer != copies.end() && newer->id == record.id;
    });
}

}  // namespace roadcut::osm
