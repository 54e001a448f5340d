#include "pipeline/route/place.h"

#include <fmt/core.h>

#include <cmath>
#include <stdexcept>

#include "osm_import/common/position.h"
#include "osm_import/io/text.h"
#include "pipeline/support/numbers.h"

namespace roadcut {

Place parse_place(std::string_view text) {
    const std::size_t comma = text.find(',');
    const std::optional<double> latitude = parse_number(trimmed(text.substr(0, comma)));
    const std::optional<double> longitude =
        comma == std::string_view::npos ? std::nullopt : parse_number(trimmed(text.substr(comma + 1)));
    if (!latitude || !longitude) {
        throw std::invalid_argument(
            fmt::format("expected LAT,LON with decimal points, such as 35.899,14.514, found '{}'", text));
    }
    if (std::abs(*latitude) > 90 || std::abs(*longitude) > 180) {
        throw std::invalid_argument(
            fmt::format("expected a latitude from -90 to 90 and then a longitude from -180 to 180, found '{}'", text));
    }
    return {*latitude, *longitude};
}

std::string place_text(Place place) { return fmt::format("{:.9g},{:.10g}", place.latitude, place.longitude); }

double metres_between(Place a, Place b) {
    const auto position_of = [](Place place) {
        return osm::Position{static_cast<std::int32_t>(std::lround(place.longitude * osm::Position::kUnitsPerDegree)),
                             static_cast<std::int32_t>(std::lround(place.latitude * osm::Position::kUnitsPerDegree))};
    };
    return osm::distance_between(position_of(a), position_of(b));
}

double degrees_east(Place from, Place to) {
    const double east = to.longitude - from.longitude;
    return east > 180 ? east - 360 : east < -180 ? east + 360 : east;
}

Place place_between(Place from, Place to, double share) {
    return {std::lerp(from.latitude, to.latitude, share),
            std::remainder(from.longitude + share * degrees_east(from, to), 360)};
}

}  // namespace roadcut
