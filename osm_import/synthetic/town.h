#pragma once

#include "osm_import/synthetic/sketch.h"

namespace roadcut::osm {

/// The ends of a town's two main streets.
struct TownGates {
    OsmId west = 0;
    OsmId east = 0;
    OsmId south = 0;
    OsmId north = 0;
};

/// The metres between two parallel streets.
inline constexpr double kBlockLength = 90;

/// Draws a round, warped grid of streets that reaches `radius` blocks from its centre.
TownGates draw_town(Sketch& sketch, Spot centre, int radius);

}  // namespace roadcut::osm
