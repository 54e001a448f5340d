#include "osm_import/collect/collected_map.h"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <tuple>

#include "osm_import/common/parallel.h"

namespace roadcut::osm {
namespace {

/// A node that follows itself is left out, unless it is to become a loop of no length, as in RoutingKit.
template <typename Node>
const Node* without_repeats(const Node* first, bool keeps_repeats, std::vector<SharedArray<Node>>& storage,
                            Road& road) {
    if (keeps_repeats) return first;
    std::vector<Node> nodes;
    std::unique_copy(first, first + road.point_count, std::back_inserter(nodes));
    const SharedArray<Node>& kept = storage.emplace_back(std::move(nodes));
    road.set_point_count(kept.size());
    return kept.data();
}

/// Fills as many roads as the profile makes of the chunk. Returns the uses that they point to.
std::vector<WayUse> fill_roads(const WayChunk& chunk, std::size_t profile, Road* road) {
    std::vector<WayUse> uses = chunk.uses_of(profile);
    const auto take = [&](auto nodes) {
        road->set_point_count(nodes.size());
        road->repeats_node = std::ranges::adjacent_find(nodes) != nodes.end();
        return nodes.data();
    };
    for (const WayChunk::Way& way : chunk.ways()) {
        if (!chunk.use_of(way, profile)) continue;
        *road = {.id = way.id,
                 .use = &uses[way.verdict],
                 .points = nullptr,
                 .revision = way.revision,
                 .has_points = chunk.has_points(way)};
        if (road->has_points) {
            road->points = take(chunk.points_of(way));
        } else {
            road->node_ids = take(chunk.node_ids_of(way));
        }
        ++road;
    }
    return uses;
}

void mend_road(Road& road, bool keeps_repeats, RoadMap& map) {
    if (road.repeats_node && road.has_points)
        road.points = without_repeats(road.points, keeps_repeats, map.road_points, road);
    if (road.repeats_node && !road.has_points)
        road.node_ids = without_repeats(road.node_ids, keeps_repeats, map.closed_way_nodes, road);
    if (road.point_count < 2 && !road.is_rejected()) map.reject(road, Rejection::kTooFewNodes);
}

std::vector<OsmId> node_ids_of_road(const RoadMap& map, const Road& road) {
    std::vector<OsmId> ids(road.point_count);
    for (std::size_t i = 0; i < ids.size(); ++i)
        ids[i] = road.has_points ? map.point_ids[road.points[i]] : road.node_ids[i];
    return ids;
}

/// Some tools cut a way at the border of an extract and keep its version, so the longer copy is the better one.
bool is_better_copy(const RoadMap& map, const Road& a, const Road& b) {
    if (a.point_count != b.point_count) return a.point_count > b.point_count;
    const auto content_of = [&](const Road& road) {
        return std::tuple(node_ids_of_road(map, road), *road.use, bool{road.repeats_node});
    };
    return content_of(a) < content_of(b);
}

}  // namespace

RoadMap take_road_map(CollectedMap& collected, std::size_t profile, bool is_last, unsigned threads) {
    CollectedMap::Part part = std::move(collected.parts[profile]);
    assert(part.states.size() == collected.positions.size());
    RoadMap map;
    map.restrictions = std::move(part.restrictions);
    map.ferry_routes = std::move(part.ferry_routes);
    map.states = std::move(part.states);
    map.marks = std::move(part.marks);
    map.point_ids = collected.point_ids;
    map.positions = collected.positions;

    std::vector<WayChunk>& chunks = collected.chunks;
    std::vector<std::size_t> first_road(chunks.size() + 1);
    for_each_item(chunks.size(), threads, [&](std::size_t i) {
        const auto is_road = [&](const WayChunk::Way& way) { return chunks[i].use_of(way, profile).has_value(); };
        first_road[i + 1] = static_cast<std::size_t>(std::ranges::count_if(chunks[i].ways(), is_road));
    });
    std::partial_sum(first_road.begin(), first_road.end(), first_road.begin());
    map.roads.reserve(first_road.back());
    map.shared_uses.resize(chunks.size());
    for (const WayChunk& chunk : chunks) {
        map.road_points.push_back(chunk.all_points());
        map.closed_way_nodes.push_back(chunk.all_node_ids());
    }
    // In waves, so that the chunks give their memory back while the roads take theirs.
    constexpr std::size_t kWaves = 4;
    for (std::size_t wave = 0; wave < kWaves; ++wave) {
        const std::size_t begin = chunks.size() * wave / kWaves;
        const std::size_t end = chunks.size() * (wave + 1) / kWaves;
        map.roads.resize(first_road[end]);
        for_each_item(end - begin, threads, [&](std::size_t i) {
            map.shared_uses[begin + i] =
                fill_roads(chunks[begin + i], profile, map.roads.data() + first_road[begin + i]);
            if (is_last) chunks[begin + i] = {};
        });
        if (is_last) release_freed_memory();
    }
    for (Road& road : map.roads) mend_road(road, part.keeps_repeated_nodes, map);
    keep_newest(map.roads, collected.way_copies,
                [&](const Road& a, const Road& b) { return is_better_copy(map, a, b); });
    if (is_last) collected = {};
    return map;
}

}  // namespace roadcut::osm
