#pragma once

#include <utility>
#include <vector>

#include "osm_import/account.h"
#include "osm_import/graph/arcs.h"

namespace roadcut::osm {

/// From one arc into the next.
using Turn = std::pair<ArcId, ArcId>;

/// The turns that the map's restrictions forbid, sorted and without repeats. A restriction that could mean several
/// things forbids nothing. Counts every restriction in the account.
std::vector<Turn> find_forbidden_turns(const RoadMap& map, const SegmentGraph& graph, const Arcs& arcs,
                                       ImportAccount& account);

}  // namespace roadcut::osm
