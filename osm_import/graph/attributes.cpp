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
double travel_seconds(const RoadMap& map, const Road& road, Direction direction, double metres) {
    constexpr double kMetresPerSecondAtOneKmh = 1 / 3.6;
    if (road.use.duration > 0) {
        const double whole_length = map.is_whole(road) ? map.length_of(map.points_of(road)) : 0;
        if (whole_length > 0) return road.use.duration * metres / whole_length;
    }
    return metres / (road.use.speed[direction] * kMetresPerSecondAtOneKmh);
}

void append_position(Position position, std::vector<float>& latitude, std::vector<float>& longitude) {
    latitude.push_back(static_cast<float>(position.latitude()));
    longitude.push_back(static_cast<float>(position.longitude()));
}

}  // namespace

void describe_nodes(const RoadMap& map, const SegmentGraph& graph, RoadNetwork& network) {
    network.latitude.reserve(graph.point_of_node.size());
    network.longitude.reserve(graph.point_of_node.size());
    network.osm_node_id.reserve(graph.point_of_node.size());
    for (const PointId point : graph.point_of_node) {
        append_position(map.positions[point], network.latitude, network.longitude);
        network.osm_node_id.push_back(map.point_ids[point]);
    }
}

void weigh_arcs(const RoadMap& map, const SegmentGraph& graph, const Arcs& arcs, unsigned threads,
                RoadNetwork& network) {
    std::vector<double> lengths(graph.segments.size());
    for_each_slice(lengths.size(), threads, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) lengths[i] = map.length_of(graph.segments[i].points(map));
    });

    network.geo_distance.resize(arcs.course.size());
    network.travel_time.resize(arcs.course.size());
    for_each_slice(arcs.course.size(), threads, [&](std::size_t begin, std::size_t end) {
        for (std::size_t arc = begin; arc < end; ++arc) {
            const Course course = arcs.course[arc];
            const Road& road = map.roads[graph.segments[course.segment()].road];
            const double metres = lengths[course.segment()];
            network.geo_distance[arc] = to_weight(metres);
            network.travel_time[arc] =
                to_weight(std::round(1000 * travel_seconds(map, road, course.direction(), metres)));
        }
    });
}

void describe_arcs(const RoadMap& map, const SegmentGraph& graph, const Arcs& arcs, RoadNetwork& network) {
    network.osm_way_id.reserve(arcs.course.size());
    network.arc_flags.reserve(arcs.course.size());
    network.road_class.reserve(arcs.course.size());
    for (const Course course : arcs.course) {
        const Road& road = map.roads[graph.segments[course.segment()].road];
        network.osm_way_id.push_back(road.id);
        network.arc_flags.push_back(road.use.flags[course.direction()]);
        network.road_class.push_back(road.use.road_class);
    }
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
