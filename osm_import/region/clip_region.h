#pragma once

#include <vector>

namespace roadcut::osm {

/// A place in degrees.
struct LonLat {
    double longitude = 0;
    double latitude = 0;
};

/// A closed line. The last point is joined to the first, and may repeat it.
using Ring = std::vector<LonLat>;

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
