#pragma once

#include <string_view>
#include <vector>

#include "osm_import/graph/arcs.h"

namespace roadcut::osm {

/// Two or more arcs, each of which starts where the one before ends.
using ArcPath = std::vector<ArcId>;

/// A restriction in terms of arcs, or why it has none.
struct RestrictionPaths {
    /// Each runs from the last arc of a from-way, along the via ways, to the first arc of a to-way.
    std::vector<ArcPath> paths;
    std::string_view skipped;
};

/// Of the several ways of a no_entry or no_exit, one is enough. A restriction that could mean several things has no
/// path.
RestrictionPaths paths_of(const Restriction& restriction, const RoadMap& map, const SegmentGraph& graph,
                          const Arcs& arcs);

}  // namespace roadcut::osm
