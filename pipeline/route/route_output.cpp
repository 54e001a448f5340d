#include "pipeline/route/route_output.h"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "pipeline/support/json_text.h"
#include "pipeline/support/numbers.h"

namespace roadcut {
namespace {

std::uint64_t whole_metres(double metres) { return static_cast<std::uint64_t>(std::llround(metres)); }

Json figures_of(const Route& route) {
    return {{"seconds", rounded_seconds(route.seconds)},
            {"metres", whole_metres(route.metres)},
            {"osm_way_ids", route.osm_way_ids},
            {"start_metres_from_road", whole_metres(route.start_metres_from_road)},
            {"end_metres_from_road", whole_metres(route.end_metres_from_road)}};
}

/// To a millionth of a degree, which is about what the graph's floats hold.
Json geojson_position(Place place) {
    return {std::round(place.longitude * 1e6) / 1e6, std::round(place.latitude * 1e6) / 1e6};
}

/// GeoJSON wants a line cut where it crosses the antimeridian, or else maps draw it around the world.
Json geojson_geometry(const std::vector<Place>& line) {
    Json pieces = Json::array({Json::array({geojson_position(line.front())})});
    for (std::size_t i = 1; i < line.size(); ++i) {
        if (const Place last = line[i - 1]; std::abs(line[i].longitude - last.longitude) > 180) {
            const double edge = std::copysign(180, last.longitude);
            const double east = degrees_east(last, line[i]);
            const double latitude =
                std::lerp(last.latitude, line[i].latitude, east == 0 ? 0 : (edge - last.longitude) / east);
            pieces.back().push_back(geojson_position({latitude, edge}));
            pieces.push_back(Json::array({geojson_position({latitude, -edge})}));
        }
        pieces.back().push_back(geojson_position(line[i]));
    }
    if (pieces.size() == 1) return {{"type", "LineString"}, {"coordinates", pieces.front()}};
    return {{"type", "MultiLineString"}, {"coordinates", pieces}};
}

}  // namespace

std::string route_table(const Route& route) {
    return fmt::format(
        "Time      {}\n"
        "Length    {} m\n"
        "Off road  {} m at the start and {} m at the end, not counted\n"
        "OSM ways  {}\n",
        format_duration(route.seconds), format_count(whole_metres(route.metres)),
        format_count(whole_metres(route.start_metres_from_road)),
        format_count(whole_metres(route.end_metres_from_road)),
        route.osm_way_ids.empty() ? "none" : fmt::format("{}", fmt::join(route.osm_way_ids, " ")));
}

std::string route_json(const Route& route) { return json_text(figures_of(route)); }

std::string route_json(const NoRoute& no_route) {
    return json_text({{"seconds", nullptr},
                      {"metres", nullptr},
                      {"osm_way_ids", Json::array()},
                      {"no_route", no_route.cause},
                      {"reason", no_route.explanation}});
}

std::string route_geojson(const Route& route) {
    const Json feature{
        {"type", "Feature"}, {"properties", figures_of(route)}, {"geometry", geojson_geometry(route.line)}};
    return json_text({{"type", "FeatureCollection"}, {"features", Json::array({feature})}});
}

}  // namespace roadcut
