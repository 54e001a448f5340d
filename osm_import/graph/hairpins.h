#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "osm_import/graph/restrictions.h"

// Where the way off a motorway or trunk road meets the way onto it, no driver may double back from one to the other.
// Mappers seldom add a restriction for that, since no sign needs to say it.

namespace roadcut::osm {

/// A restriction for each hairpin turn between two one-way ramps. The map must still have its positions.
std::vector<Restriction> find_hairpins(const RoadMap& map);

/// Adds to the sorted forbidden turns those of the hairpins that a legal path leads round, so that no route is lost.
/// The arcs have their copies. Returns how many hairpins those are.
std::uint64_t forbid_hairpins(std::span<const Restriction> hairpins, const RoadMap& map, const SegmentGraph& graph,
                              const Arcs& arcs, std::vector<Turn>& forbidden);

}  // namespace roadcut::osm
