#pragma once

#include <algorithm>
#include <cmath>
#include <compare>
#include <cstdint>
#include <numbers>
#include <vector>

namespace roadcut {

/// In degrees.
struct Place {
    double latitude = 0;
    double longitude = 0;

    bool operator==(const Place&) const = default;
};

}  // namespace roadcut

namespace roadcut::osm {

/// A place on OSM's grid of 10^-7 degrees.
struct Position {
    static constexpr double kUnitsPerDegree = 1e7;

    std::int32_t x = 0;
    std::int32_t y = 0;

    [[nodiscard]] double longitude() const { return x / kUnitsPerDegree; }
    [[nodiscard]] double latitude() const { return y / kUnitsPerDegree; }

    auto operator<=>(const Position&) const = default;
};

/// In metres. RoutingKit uses the same radius.
inline constexpr double kEarthRadius = 6'371'000.785;

/// The great-circle distance in metres, by the haversine formula, which stays exact for very short ones.
inline double distance_between(Position a, Position b) {
    constexpr double kRadiansPerDegree = std::numbers::pi / 180;
    const double north = std::sin((b.latitude() - a.latitude()) * kRadiansPerDegree / 2);
    const double east = std::sin((b.longitude() - a.longitude()) * kRadiansPerDegree / 2);
    const double narrowing = std::cos(a.latitude() * kRadiansPerDegree) * std::cos(b.latitude() * kRadiansPerDegree);
    return 2 * kEarthRadius * std::asin(std::sqrt(std::min(1.0, north * north + narrowing * east * east)));
}

/// A closed line. The last point is joined to the first, and may repeat it.
using Ring = std::vector<Place>;

/// The area within an outline, less its holes.
struct Polygon {
    Ring outline;
    std::vector<Ring> holes;
};

/// The union of some polygons, their borders included. Edges are straight in longitude and latitude.
struct ClipRegion {
    std::vector<Polygon> polygons;
};

}  // namespace roadcut::osm
