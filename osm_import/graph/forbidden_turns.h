#pragma once

#include <span>
#include <utility>
#include <vector>

#include "osm_import/graph/restricted_paths.h"

namespace roadcut::osm {

/// From one arc into the next.
using Turn = std::pair<ArcId, ArcId>;

/// Expresses the paths as forbidden turns, sorted and without repeats. A pair of arcs cannot tell where a driver came
/// from before, so an arc within a longer path gets a parallel copy for each history that matters, directly after it.
/// The turns lead every legal route onto exactly one arc of each such bundle, and refer to the arcs with the copies.
std::vector<Turn> forbid_turns(std::span<const RestrictedPath> paths, Arcs& arcs);

}  // namespace roadcut::osm
