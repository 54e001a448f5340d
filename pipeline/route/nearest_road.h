#pragma once

#include <limits>
#include <vector>

#include "osm_import/common/road_network.h"
#include "pipeline/route/place.h"

namespace roadcut {

struct ArcPoint {
    osm::ArcId arc = 0;
    /// Of the arc's length, from its tail.
    double share = 0;
};

/// A point on the roads. It is either on nodes, of which a barrier has several, or within arcs: those of both
/// directions, and their copies.
struct RoadPoint {
    Place place;
    /// From the place that was asked for; infinite in a network without arcs.
    double metres_away = std::numeric_limits<double>::infinity();
    /// Ascending.
    std::vector<osm::NodeId> nodes;
    std::vector<ArcPoint> within_arcs;
};

/// Looks at every arc, which is quicker than building an index for a few places. Without shapes, an arc counts as a
/// straight line. A road within `reach` metres is preferred to a ferry or a tunnel that is only a little nearer.
RoadPoint nearest_road(const osm::RoadNetwork& network, Place place, double reach);

}  // namespace roadcut
