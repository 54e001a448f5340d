#pragma once

#include "osm_import/collect/road_map.h"
#include "osm_import/common/account.h"
#include "osm_import/common/options.h"
#include "osm_import/graph/segments.h"

namespace roadcut::osm {

/// The network of a map's roads; it has no arcs if none is left. Fills the account's figures on components and
/// restrictions.
RoadNetwork build_network(RoadMap map, const Profile& profile, const ImportOptions& options, const Monitor& monitor,
                          ImportAccount& account);

/// Fills the graph's point_flags, once its segments are final and while the map still has its roads' points.
void flag_segments(const RoadMap& map, SegmentGraph& graph, unsigned threads);

/// Fills the network's lengths, travel times, way ids, flags and road classes, and frees the graph's segments for them.
void describe_arcs(const RoadMap& map, SegmentGraph& graph, const Arcs& arcs, unsigned threads, RoadNetwork& network);

/// For a network that has its arcs, travel times, flags and road classes.
void add_route_weights(const Profile& profile, RoadNetwork& network);

RoadShapes trace_shapes(const RoadMap& map, const SegmentGraph& graph, const Arcs& arcs);

}  // namespace roadcut::osm
