#include "osm_import/collect/collected_map.h"

#include <algorithm>
#include <cassert>
#include <optional>
#include <tuple>
#include <utility>

#include "osm_import/common/memory.h"

namespace roadcut::osm {
namespace {

/// Appends a way's nodes to the list, and completes the road. A node that follows itself is left out, unless it is to
/// become a loop of no length, as in RoutingKit.
template <typename Nodes, typename Node>
void append_nodes(const Nodes& nodes, bool keeps_repeats, std::vector<Node>& list, Road& road) {
    road.first_point = list.size();
    list.insert(list.end(), nodes.begin(), nodes.end());
    const auto repeat = std::adjacent_find(list.begin() + static_cast<std::ptrdiff_t>(road.first_point), list.end());
    road.repeats_node = repeat != list.end();
    if (!keeps_repeats) list.erase(std::unique(repeat, list.end()), list.end());
    road.point_count = static_cast<std::uint32_t>(list.size() - road.first_point);
}

void reserve_for_roads(const CollectedMap& collected, std::size_t profile, RoadMap& map) {
    std::size_t roads = 0;
    std::size_t points = 0;
    std::size_t closed_nodes = 0;
    for (const WayChunk& chunk : collected.chunks) {
        for (const WayChunk::Way& way : chunk.ways()) {
            const std::optional<WayUse>& use = chunk.use_of(way, profile);
            if (!use) continue;
            ++roads;
            (use->rejection == Rejection::kNone ? points : closed_nodes) += way.node_count;
        }
    }
    reserve_large(map.roads, roads);
    reserve_large(map.road_points, points);
    reserve_large(map.closed_way_nodes, closed_nodes);
}

void add_roads(const WayChunk& chunk, std::size_t profile, bool keeps_repeats, RoadMap& map) {
    std::vector<OsmId> node_ids;
    for (const WayChunk::Way& way : chunk.ways()) {
        const std::optional<WayUse>& use = chunk.use_of(way, profile);
        if (!use) continue;
        Road& road = map.roads.emplace_back(Road{.id = way.id, .revision = way.revision, .use = *use});
        if (use->rejection == Rejection::kNone) {
            append_nodes(chunk.points_of(way), keeps_repeats, map.road_points, road);
            if (road.point_count >= 2) continue;
            road.use.rejection = Rejection::kTooFewNodes;
            road.first_point = road.point_count = 0;
        } else if (chunk.has_points(way)) {
            node_ids.clear();
            for (const PointId point : chunk.points_of(way)) node_ids.push_back(map.point_ids[point]);
            append_nodes(node_ids, keeps_repeats, map.closed_way_nodes, road);
        } else {
            append_nodes(chunk.node_ids_of(way), keeps_repeats, map.closed_way_nodes, road);
        }
    }
}

std::vector<OsmId> node_ids_of_road(const RoadMap& map, const Road& road) {
    std::vector<OsmId> ids(road.point_count);
    for (std::size_t i = 0; i < ids.size(); ++i) {
        const std::size_t at = road.first_point + i;
        ids[i] = road.use.rejection == Rejection::kNone ? map.point_ids[map.road_points[at]] : map.closed_way_nodes[at];
    }
    return ids;
}

/// Some tools cut a way at the border of an extract and keep its version, so the longer copy is the better one.
bool is_better_copy(const RoadMap& map, const Road& a, const Road& b) {
    if (a.point_count != b.point_count) return a.point_count > b.point_count;
    return std::tuple(node_ids_of_road(map, a), a.use, a.repeats_node) <
           std::tuple(node_ids_of_road(map, b), b.use, b.repeats_node);
}

template <typename Value>
std::vector<Value> large_copy(std::span<const Value> values) {
    std::vector<Value> copy;
    reserve_large(copy, values.size());
    copy.assign(values.begin(), values.end());
    return copy;
}

}  // namespace

RoadMap take_road_map(CollectedMap& collected, std::size_t profile, bool is_last) {
    CollectedMap::Part part = std::move(collected.parts[profile]);
    assert(part.states.size() == collected.positions.size());
    RoadMap map;
    map.restrictions = std::move(part.restrictions);
    map.ferry_routes = std::move(part.ferry_routes);
    map.states = std::move(part.states);
    map.point_ids = is_last ? std::move(collected.point_ids) : IdIndex(large_copy(collected.point_ids.ids()));
    map.positions = is_last ? std::move(collected.positions) : large_copy<Position>(collected.positions);

    reserve_for_roads(collected, profile, map);
    constexpr std::size_t kChunksBetweenReleases = 64;
    for (std::size_t i = 0; i < collected.chunks.size(); ++i) {
        add_roads(collected.chunks[i], profile, part.keeps_repeated_nodes, map);
        if (!is_last) continue;
        collected.chunks[i] = {};
        if ((collected.chunks.size() - i) % kChunksBetweenReleases == 1) release_freed_memory();
    }
    keep_newest(map.roads, collected.way_copies,
                [&](const Road& a, const Road& b) { return is_better_copy(map, a, b); });
    if (is_last) collected = {};
    return map;
}

}  // namespace roadcut::osm
