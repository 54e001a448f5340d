#pragma once

#include <cstdint>
#include <unordered_map>

#include "pipeline/diff/road_matching.h"

namespace roadcut {

/// Finds the parts of the old largest component that can no longer be reached from the rest of it, or left for it. For
/// each old arc that led into or out of such a part, returns the part's number of nodes.
std::unordered_map<osm::ArcId, std::uint64_t> nodes_cut_off_behind(const RoadMatching& matching);

}  // namespace roadcut
