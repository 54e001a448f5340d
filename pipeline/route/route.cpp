#include "pipeline/route/route.h"

#include <fmt/core.h>

#include <cmath>

#include "pipeline/route/arc_line.h"
#include "pipeline/route/fastest_path.h"
#include "pipeline/support/numbers.h"

namespace roadcut {
namespace {

NoRoute far_from_road(const osm::RoadNetwork& network, std::string_view which, Place place, double metres,
                      double limit) {
    if (network.head.empty()) return {"far_from_road", "the graph has no roads"};
    std::string explanation =
        fmt::format("the {}, {}, is far from any road: the nearest is {} m away, and the limit is {} m", which,
                    place_text(place), format_count(static_cast<std::uint64_t>(std::ceil(metres))), limit);
    if (std::abs(place.longitude) <= 90 &&
        nearest_road(network, {place.longitude, place.latitude}).metres_away <= limit)
        explanation += "; latitude and longitude seem to be swapped";
    return {"far_from_road", explanation};
}

/// Names the road, so that the user can look at it on the map.
std::string road_at(const osm::RoadNetwork& network, const RoadPoint& point) {
    if (!point.nodes.empty() && !network.osm_node_id.empty())
        return fmt::format("node {}", network.osm_node_id[point.nodes.front()]);
    if (!point.within_arcs.empty() && !network.osm_way_id.empty())
        return fmt::format("way {}", network.osm_way_id[point.within_arcs.front().arc]);
    return place_text(point.place);
}

NoRoute why_no_path(const osm::RoadNetwork& network, const RoadPoint& start, const RoadPoint& end) {
    const std::string ends =
        fmt::format("the start (at {}) and the end (at {})", road_at(network, start), road_at(network, end));
    if (fastest_path(network, start, end, ForbiddenTurns::kIgnore))
        return {"forbidden_turns", fmt::format("roads join {}, but only through a forbidden turn", ends)};
    const bool leads_back = fastest_path(network, end, start, ForbiddenTurns::kIgnore).has_value();
    return {"separate_components",
            fmt::format("{} lie in separate components{}", ends,
                        leads_back ? ": one-way roads lead only from the end to the start" : "")};
}

Route route_along(const osm::RoadNetwork& network, std::span<const ArcPart> path, Place start) {
    Route route;
    route.line = {start};
    std::vector<Place> line;
    for (const auto& [arc, from_share, to_share] : path) {
        route.seconds += (to_share - from_share) * network.travel_time[arc] / 1000;
        route.metres += (to_share - from_share) * network.geo_distance[arc];
        std::vector<osm::OsmId>& ways = route.osm_way_ids;
        if (!network.osm_way_id.empty() && (ways.empty() || ways.back() != network.osm_way_id[arc]))
            ways.push_back(network.osm_way_id[arc]);
        trace_arc(network, tail_of(network, arc), arc, line);
        const std::vector<Place> part = part_of_line(line, from_share, to_share);
        route.line.insert(route.line.end(), part.begin() + 1, part.end());
    }
    if (path.empty()) route.line.push_back(start);
    return route;
}

}  // namespace

std::variant<Route, NoRoute> find_route(const osm::RoadNetwork& network, Place from, Place to,
                                        double max_metres_to_road) {
    const RoadPoint start = nearest_road(network, from);
    if (start.metres_away > max_metres_to_road)
        return far_from_road(network, "start", from, start.metres_away, max_metres_to_road);
    const RoadPoint end = nearest_road(network, to);
    if (end.metres_away > max_metres_to_road)
        return far_from_road(network, "end", to, end.metres_away, max_metres_to_road);

    const auto path = fastest_path(network, start, end, ForbiddenTurns::kObey);
    if (!path) return why_no_path(network, start, end);
    Route route = route_along(network, *path, start.place);
    route.start_metres_from_road = start.metres_away;
    route.end_metres_from_road = end.metres_away;
    return route;
}

}  // namespace roadcut
