#include "pipeline/route/geojson.h"

#include <cmath>
#include <nlohmann/json.hpp>

namespace roadcut {

Json geojson_position(Place place) {
    return {std::round(place.longitude * 1e6) / 1e6, std::round(place.latitude * 1e6) / 1e6};
}

Json geojson_geometry(std::span<const std::vector<Place>> lines) {
    Json pieces = Json::array();
    for (const std::vector<Place>& line : lines) {
        pieces.push_back(Json::array({geojson_position(line.front())}));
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
    }
    if (pieces.size() == 1) return {{"type", "LineString"}, {"coordinates", pieces.front()}};
    return {{"type", "MultiLineString"}, {"coordinates", pieces}};
}

}  // namespace roadcut
