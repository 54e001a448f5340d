#pragma once

#include "osm_import/graph/arcs.h"

namespace roadcut::osm {

/// Fills the network's coordinates and OSM node ids.
void describe_nodes(const RoadMap& map, const SegmentGraph& graph, RoadNetwork& network);

/// Fills the network's lengths, travel times and OSM way ids.
void describe_arcs(const RoadMap& map, const SegmentGraph& graph, const Arcs& arcs, unsigned threads,
                   RoadNetwork& network);

RoadShapes trace_shapes(const RoadMap& map, const SegmentGraph& graph, const Arcs& arcs);

}  // namespace roadcut::osm
