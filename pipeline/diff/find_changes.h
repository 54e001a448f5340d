#pragma once

#include <vector>

#include "pipeline/diff/road_change.h"
#include "pipeline/diff/road_matching.h"

// These say what changed, and on which arcs. NetworkDiff adds the places, and what each change led to.
namespace roadcut {

/// At most one for each way and each thing that may happen to it. Times are there however little they changed.
std::vector<RoadChange> find_way_changes(const RoadMatching& matching);

/// Only of turns that both networks have: the bans of a road that came or went are no news of their own.
std::vector<RoadChange> find_ban_changes(const RoadMatching& matching);

}  // namespace roadcut
