#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "osm_import/common/position.h"
#include "osm_import/common/road_network.h"

namespace roadcut {

/// From "LAT,LON". Throws std::invalid_argument, whose message says what was expected.
Place parse_place(std::string_view text);

/// "35.8989,14.5146"
std::string place_text(Place place);

double metres_between(Place a, Place b);

/// The degrees east from one place to another, the shorter way round.
double degrees_east(Place from, Place to);

/// The place at a share of the straight line.
Place place_between(Place from, Place to, double share);

inline Place place_of_node(const osm::RoadNetwork& network, osm::NodeId node) {
    return {network.latitude[node], network.longitude[node]};
}

/// Fills `line` with the arc's ends and, if the network has shapes, the points between them.
void trace_arc(const osm::RoadNetwork& network, osm::NodeId tail, osm::ArcId arc, std::vector<Place>& line);

/// For each point, the share of the line's length that lies before it.
std::vector<double> shares_along(std::span<const Place> line);

/// The part of a line between two shares of its length.
std::vector<Place> part_of_line(std::span<const Place> line, double from_share, double to_share);

}  // namespace roadcut
