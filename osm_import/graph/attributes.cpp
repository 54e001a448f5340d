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

std::uint16_t flags_of_points(const RoadMap& map, const RoadSegment& segment) {
    const Road& road = map.roads[segment.road];
    if (road.is_all_open) return 0;
    const std::span<const PointId> points = segment.points(map);
    unsigned flags = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const unsigned own = map.mark_at(points[i]).flags;
        if (own == 0) continue;
        // Only a segment's ends can be junctions, so one neighbour tells the arm.
        const Arm arm{points[i], points[i == 0 ? 1 : i - 1], road.id};
        flags |= std::ranges::binary_search(map.through_arms, arm) ? own & ~unsigned{kGateFlags} : own;
    }
    return static_cast<std::uint16_t>(road.use->states_toll ? flags & ~unsigned{kToll} : flags);
}

}  // namespace

void flag_segments(const RoadMap& map, SegmentGraph& graph, unsigned threads) {
    graph.point_flags.resize(graph.segments.size());
    for_each_index(graph.segments.size(), threads,
                   [&](std::size_t i) { graph.point_flags[i] = flags_of_points(map, graph.segments[i]); });
}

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
        __builtin_prefetch(&graph.point_flags[segment_at(arc + 3 * kAhead)]);
        __builtin_prefetch(&map.roads[road_of_segment[segment_at(arc + 2 * kAhead)]]);
        __builtin_prefetch(map.roads[road_of_segment[segment_at(arc + kAhead)]].use);

        const Direction direction = arcs.course[arc].direction();
        const std::uint32_t road = road_of_segment[segment_at(arc)];
        const WayUse& use = *map.roads[road].use;
        const double metres = graph.metres[segment_at(arc)];
        network.geo_distance[arc] = to_weight(metres);
        network.travel_time[arc] = to_weight(std::round(1000 * travel_seconds(graph, road, use, direction, metres)));
        network.osm_way_id[arc] = map.roads[road].id;
        network.arc_flags[arc] = use.flags[direction] | graph.point_flags[segment_at(arc)];
        network.road_class[arc] = use.road_class;
    };
    for_each_index(count, threads, describe);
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
