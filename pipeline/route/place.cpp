#include "pipeline/route/place.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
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

void trace_arc(const osm::RoadNetwork& network, osm::NodeId tail, osm::ArcId arc, std::vector<Place>& line) {
    line.assign(1, place_of_node(network, tail));
    if (const osm::RoadShapes& shapes = network.shapes; !shapes.first_point.empty()) {
        for (std::uint32_t point = shapes.first_point[arc]; point < shapes.first_point[arc + 1]; ++point)
            line.push_back({shapes.latitude[point], shapes.longitude[point]});
    }
    line.push_back(place_of_node(network, network.head[arc]));
}

std::vector<double> shares_along(std::span<const Place> line) {
    assert(line.size() >= 2);
    std::vector<double> shares{0};
    for (std::size_t i = 1; i < line.size(); ++i)
        shares.push_back(shares.back() + metres_between(line[i - 1], line[i]));
    const double length = shares.back();
    for (double& share : shares) share = length > 0 ? share / length : 0;
    shares.back() = 1;
    return shares;
}

std::vector<Place> part_of_line(std::span<const Place> line, double from_share, double to_share) {
    const std::vector<double> shares = shares_along(line);
    const auto place_at = [&](double share) {
        const auto next = static_cast<std::size_t>(std::ranges::lower_bound(shares, share) - shares.begin());
        if (shares[next] == share) return line[next];
        return place_between(line[next - 1], line[next],
                             (share - shares[next - 1]) / (shares[next] - shares[next - 1]));
    };
    std::vector<Place> part{place_at(from_share)};
    for (std::size_t i = 0; i < line.size(); ++i) {
        if (from_share < shares[i] && shares[i] < to_share) part.push_back(line[i]);
    }
    part.push_back(place_at(to_share));
    return part;
}

}  // namespace roadcut
