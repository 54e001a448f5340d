#include <algorithm>
#include <cmath>
#include <limits>

#include "osm_import/common/options.h"
#include "osm_import/common/parallel.h"
#include "osm_import/graph/build_network.h"

namespace roadcut::osm {
namespace {

std::uint32_t to_weight(double value) { return static_cast<std::uint32_t>(std::min<double>(value, kLargestWeight)); }

/// A ferry's duration is shared out by length. That needs the whole way, so one with a gap goes by its speed.
double travel_seconds(const SegmentGraph& graph, std::uint32_t road, const WayUse& use, Direction direction,
                      double metres) {
    constexpr double kMetresPerSecondAtOneKmh = 1 / 3.6;
    if (use.duration > 0) {
        const auto whole = graph.ferry_metres.find(road);
        if (whole != graph.ferry_metres.end() && whole->second > 0) return use.duration * metres / whole->second;
    }
    return metres / (use.speed[direction] * kMetresPerSecondAtOneKmh);
}

void append_position(Position position, std::vector<float>& latitude, std::vector<float>& longitude) {
    latitude.push_back(static_cast<float>(position.latitude()));
    longitude.push_back(static_cast<float>(position.longitude()));
}

}  // namespace

void describe_arcs(const RoadMap& map, SegmentGraph& graph, const Arcs& arcs, unsigned threads, RoadNetwork& network) {
    std::vector<std::uint32_t> road_of_segment(graph.segments.size());
    for_each_index(graph.segments.size(), threads, [&](std::size_t i) { road_of_segment[i] = graph.segments[i].road; });
    graph.segments = std::vector<RoadSegment>();

    const std::size_t count = arcs.course.size();
    side_by_side(
        threads, [&] { network.osm_way_id.resize(count); }, [&] { network.geo_distance.resize(count); },
        [&] { network.travel_time.resize(count); }, [&] { network.arc_flags.resize(count); },
        [&] { network.road_class.resize(count); });
    // Arcs go by node and roads by id, so each lookup is asked for well before it is needed.
    constexpr std::size_t kAhead = 12;
    const auto segment_at = [&](std::size_t arc) { return arcs.course[std::min(arc, count - 1)].segment(); };
    const auto describe = [&](std::size_t arc) {
        __builtin_prefetch(&road_of_segment[segment_at(arc + 3 * kAhead)]);
        __builtin_prefetch(&graph.metres[segment_at(arc + 3 * kAhead)]);
        __builtin_prefetch(&map.roads[road_of_segment[segment_at(arc + 2 * kAhead)]]);
        __builtin_prefetch(map.roads[road_of_segment[segment_at(arc + kAhead)]].use);

        const Direction direction = arcs.course[arc].direction();
        const std::uint32_t road = road_of_segment[segment_at(arc)];
        const WayUse& use = *map.roads[road].use;
        const double metres = graph.metres[segment_at(arc)];
        network.geo_distance[arc] = to_weight(metres);
        network.travel_time[arc] = to_weight(std::round(1000 * travel_seconds(graph, road, use, direction, metres)));
        network.osm_way_id[arc] = map.roads[road].id;
        network.arc_flags[arc] = use.flags[direction];
        network.road_class[arc] = use.road_class;
    };
    for_each_index(count, threads, describe);
}

// A weight cannot tell where a route came from. So the penalty lies on each arc that a route may take as its first
// within such streets: one whose tail a through road leads to.
void add_route_weights(const Profile& profile, RoadNetwork& network) {
    const auto is_for_destinations = [&](ArcId arc) { return (network.arc_flags[arc] & kDestinationOnly) != 0; };
    std::vector<bool> is_on_through_road(network.node_count());
    for (ArcId arc = 0; arc < network.arc_count(); ++arc) {
        if (!is_for_destinations(arc)) is_on_through_road[network.head[arc]] = true;
    }
    network.route_weight = network.travel_time;
    for (ArcId arc = 0; arc < network.arc_count(); ++arc) {
        if (is_for_destinations(arc) && is_on_through_road[network.tail_of(arc)])
            network.route_weight[arc] =
                to_weight(network.travel_time[arc] + std::round(1000 * profile.destination_penalty.seconds));
    }
}

RoadShapes trace_shapes(const RoadMap& map, const SegmentGraph& graph, const Arcs& arcs) {
    RoadShapes shapes;
    shapes.first_point.reserve(arcs.course.size() + 1);
    shapes.first_point.push_back(0);
    std::uint64_t total = 0;
    for (const Course course : arcs.course) {
        total += graph.segments[course.segment()].points(map).size() - 2;
        shapes.first_point.push_back(static_cast<std::uint32_t>(total));
    }
    if (total > std::numeric_limits<std::uint32_t>::max()) {
        throw ImportError("the shapes have more than 2^32 points; import a smaller extract, or do without shapes");
    }

    shapes.latitude.reserve(total);
    shapes.longitude.reserve(total);
    for (const Course course : arcs.course) {
        const std::span<const PointId> points = graph.segments[course.segment()].points(map);
        for (std::size_t i = 1; i + 1 < points.size(); ++i) {
            const PointId point = points[course.direction() == kForward ? i : points.size() - 1 - i];
            append_position(map.positions[point], shapes.latitude, shapes.longitude);
        }
    }
    return shapes;
}

}  // namespace roadcut::osm
