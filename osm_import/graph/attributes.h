#pragma once

#include "osm_import/graph/arcs.h"

namespace roadcut::osm {

/// Fills the network's coordinates and OSM node ids.
void describe_nodes(const RoadMap& map, const SegmentGraph& graph, RoadNetwork& network);

/// Fills the network's lengths and travel times.
void weigh_arcs(const RoadMap& map, const SegmentGraph& graph, const Arcs& arcs, unsigned threads,
                RoadNetwork& network);

std::vector<OsmId> way_ids_of_arcs(const RoadMap& map, const SegmentGraph& graph, const Arcs& arcs);

RoadShapes trace_shapes(const RoadMap& map, const SegmentGraph& graph, const Arcs& arcs);

}  // namespace roadcut::osm
