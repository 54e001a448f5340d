#pragma once

#include <span>
#include <vector>

#include "osm_import/common/road_network.h"
#include "pipeline/route/place.h"

namespace roadcut {

inline Place place_of_node(const osm::RoadNetwork& network, osm::NodeId node) {
    return {network.latitude[node], network.longitude[node]};
}

osm::NodeId tail_of(const osm::RoadNetwork& network, osm::ArcId arc);

/// Fills `line` with the arc's ends and, if the network has shapes, the points between them.
void trace_arc(const osm::RoadNetwork& network, osm::NodeId tail, osm::ArcId arc, std::vector<Place>& line);

/// For each point, the share of the line's length that lies before it.
std::vector<double> shares_along(std::span<const Place> line);

/// The part of a line between two shares of its length.
std::vector<Place> part_of_line(std::span<const Place> line, double from_share, double to_share);

}  // namespace roadcut
