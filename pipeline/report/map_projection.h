#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "osm_import/common/position.h"

namespace roadcut {

/// One value for each node, in degrees, or none at all.
struct Coordinates {
    std::span<const float> latitude;
    std::span<const float> longitude;
};

/// A place on the map, from its top left corner.
struct MapPoint {
    std::uint16_t x = 0;
    std::uint16_t y = 0;
};

/// The nodes on a flat map with north at the top, whose longer side uses the whole range of a MapPoint.
struct MapProjection {
    std::vector<MapPoint> points;
    /// The bottom right corner.
    MapPoint extent;
    /// True at the map's middle latitude.
    double metres_per_unit = 0;
    Place top_left = {};
    /// The length of a degree of longitude, in degrees of latitude.
    double narrowing = 1;

    /// The x and y of any place. It may lie outside the map, as a road that went does.
    [[nodiscard]] std::array<double, 2> locate(Place place) const;
};

/// The coordinates must be places on the globe. A region that lies across longitude 180 stays in one piece.
MapProjection project_to_map(Coordinates coordinates);

struct MapBox {
    MapPoint top_left;
    MapPoint bottom_right;
};

/// Where nearly all points are, and the map opens. Extracts hold whole ferry routes and long roads that leave them.
MapBox home_box(std::span<const MapPoint> points);

}  // namespace roadcut
