#include "pipeline/import/clip_formats.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <utility>

#include "osm_import/support/text.h"
#include "pipeline/support/json_text.h"
#include "pipeline/support/numbers.h"

namespace roadcut {
namespace {

std::optional<osm::LonLat> parse_poly_point(std::string_view line) {
    const std::size_t gap = std::min(line.find_first_of(osm::kWhiteSpace), line.size());
    const std::optional<double> longitude = parse_number(line.substr(0, gap));
    const std::optional<double> latitude = parse_number(osm::trimmed(line.substr(gap)));
    if (!longitude || !latitude) return std::nullopt;
    return osm::LonLat{*longitude, *latitude};
}

void add_poly_section(bool is_hole, const osm::Ring& ring, osm::ClipRegion& region) {
    if (!is_hole) {
        region.polygons.push_back({ring, {}});
        return;
    }
    if (region.polygons.empty()) throw std::invalid_argument("a hole comes before any outline; move it to the end");
    for (osm::Polygon& polygon : region.polygons) polygon.holes.push_back(ring);
}

osm::Ring geojson_ring(const Json& positions) {
    osm::Ring ring;
    for (const Json& position : positions) ring.push_back({position.at(0).get<double>(), position.at(1).get<double>()});
    return ring;
}

osm::Polygon geojson_polygon(const Json& rings) {
    osm::Polygon polygon{geojson_ring(rings.at(0)), {}};
    for (std::size_t i = 1; i < rings.size(); ++i) polygon.holes.push_back(geojson_ring(rings.at(i)));
    return polygon;
}

osm::ClipRegion geojson_polygons(const Json& document) {
    osm::ClipRegion region;
    for (std::vector<const Json*> pending{&document}; !pending.empty();) {
        const Json& object = *pending.back();
        pending.pop_back();
        if (object.is_null()) continue;
        const std::string type = object.at("type").get<std::string>();
        if (type == "Polygon") {
            region.polygons.push_back(geojson_polygon(object.at("coordinates")));
        } else if (type == "MultiPolygon") {
            for (const Json& rings : object.at("coordinates")) region.polygons.push_back(geojson_polygon(rings));
        } else if (type == "Feature") {
            pending.push_back(&object.at("geometry"));
        } else if (type == "FeatureCollection" || type == "GeometryCollection") {
            for (const Json& part : object.at(type == "FeatureCollection" ? "features" : "geometries"))
                pending.push_back(&part);
        } else if (!osm::is_one_of(type, {"Point", "MultiPoint", "LineString", "MultiLineString"})) {
            throw std::invalid_argument("'" + type +
                                        "' is no type of GeoJSON; expected one such as Feature or Polygon");
        }
    }
    return region;
}

}  // namespace

osm::ClipRegion parse_poly(std::string_view text) {
    osm::ClipRegion region;
    // The file's name, which may be missing, and that of a section are the only lines that may hold anything.
    unsigned names_left = 2;
    bool in_section = false;
    bool is_hole = false;
    osm::Ring ring;
    for (std::size_t line_number = 1; !text.empty(); ++line_number) {
        const std::string_view line = osm::take_item(text, '\n');
        if (line.empty()) continue;
        if (osm::lower_case(line) == "end") {
            if (!in_section) return region;
            add_poly_section(is_hole, std::exchange(ring, {}), region);
            in_section = false;
            names_left = 1;
        } else if (const std::optional<osm::LonLat> point = parse_poly_point(line); point && in_section) {
            ring.push_back(*point);
            names_left = 0;
        } else if (names_left > 0) {
            --names_left;
            in_section = true;
            is_hole = line.starts_with('!');
        } else {
            throw std::invalid_argument("line " + std::to_string(line_number) +
                                        ": expected a longitude and a latitude, such as `9.52 47.14`, or END");
        }
    }
    throw std::invalid_argument("the last END is missing; expected a whole .poly file or GeoJSON");
}

osm::ClipRegion parse_geojson(std::string_view text) {
    // Only names hold other characters than ASCII, and converted shapefiles often keep them in an old code page.
    std::string ascii(text);
    std::ranges::replace_if(
        ascii, [](char byte) { return static_cast<unsigned char>(byte) > 0x7f; }, '?');
    try {
        return geojson_polygons(Json::parse(ascii, nullptr, /*allow_exceptions=*/true, /*ignore_comments=*/true));
    } catch (const Json::exception& error) {
        // The message begins with the library's name for it, in brackets.
        const std::string message = error.what();
        throw std::invalid_argument("not valid GeoJSON: " + message.substr(message.find(' ') + 1));
    }
}

}  // namespace roadcut
