#include "osm_import/graph/usable_roads.h"

#include <algorithm>
#include <vector>

#include "osm_import/common/parallel.h"
#include "osm_import/graph/region_index.h"

namespace roadcut::osm {
namespace {

void clip_points(RoadMap& map, const ClipRegion& region, unsigned threads) {
    const RegionIndex index(region);
    for_each_slice(map.states.size(), threads, [&](std::size_t begin, std::size_t end) {
        for (auto point = static_cast<PointId>(begin); point < end; ++point) {
            if (map.is_usable(point) && !index.contains(map.positions[point]))
                map.states[point] = PointState::kOutsideClip;
        }
    });
}

void account_for_points(const RoadMap& map, ImportAccount& account) {
    // Points that only other profiles or an outdated copy of a way refer to don't count.
    std::vector<bool> referenced(map.states.size());
    for (const Road& road : map.roads) {
        if (road.use.rejection != Rejection::kNone) continue;
        for (const PointId point : map.points_of(road)) referenced[point] = true;
    }
    for (PointId point = 0; point < referenced.size(); ++point) {
        if (!referenced[point]) continue;
        ++account.road_nodes;
        if (map.states[point] == PointState::kAbsent) account.absent_nodes.add(map.point_ids[point]);
        if (map.states[point] == PointState::kOutsideClip) ++account.nodes_outside_clip;
        if (is_blocking(map.states[point])) ++account.blocking_barriers;
    }
}

/// Returns whether the road is kept.
bool account_for_road(const RoadMap& map, const Road& road, ImportAccount& account) {
    const auto count_if = [&](bool applies, Tallies& tallies, std::string_view name) {
        if (applies) tally_for(tallies, name).add(road.id);
    };
    road.use.unreadable.for_each(
        [&](std::string_view name) { tally_for(account.unreadable_values, name).add(road.id); });

    const std::span<const PointId> points = map.points_of(road);
    const auto has = [&](PointState state) {
        return std::ranges::any_of(points, [&](PointId point) { return map.states[point] == state; });
    };
    const auto is_stretch = [&](PointId a, PointId b) { return map.is_usable(a) && map.is_usable(b); };
    std::string_view rejection = kRejectionNames[static_cast<std::size_t>(road.use.rejection)];
    if (rejection.empty() && std::ranges::adjacent_find(points, is_stretch) == points.end()) {
        rejection = has(PointState::kOutsideClip) ? "outside_clip" : "absent_nodes";
    }
    count_if(!rejection.empty(), account.ways_rejected, rejection);
    if (!rejection.empty()) return false;

    ++account.ways_kept;
    count_if(road.repeats_node, account.ways_irregular, "repeated_node");
    count_if(points.front() == points.back(), account.ways_irregular, "closed_loop");
    count_if(has(PointState::kAbsent), account.ways_irregular, "absent_nodes");
    return true;
}

}  // namespace

void settle_roads(RoadMap& map, const Profile& profile) {
    const bool has_osm_rules = profile.rules == Rules::kOsm;
    const std::vector<ClosedBranch> closed = has_osm_rules ? closed_branches_of(map) : std::vector<ClosedBranch>();
    map.closed_way_nodes = std::vector<OsmId>();
    for (Road& road : map.roads) {
        if (road.use.rejection != Rejection::kNone) road.first_point = road.point_count = 0;
    }

    settle_ferries(map);
    if (!has_osm_rules) return;
    join_across_antimeridian(map);
    settle_junction_barriers(map, closed);
}

void keep_usable_roads(RoadMap& map, const Profile& profile, const ImportOptions& options, ImportAccount& account) {
    if (options.clip) clip_points(map, *options.clip, options.threads);
    settle_roads(map, profile);
    account_for_points(map, account);
    std::erase_if(map.roads, [&](const Road& road) { return !account_for_road(map, road, account); });
    map.roads.shrink_to_fit();
}

}  // namespace roadcut::osm
