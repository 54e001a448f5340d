#pragma once

#include <cstddef>
#include <vector>

#include "osm_import/common/account.h"
#include "osm_import/common/legal_turns.h"
#include "osm_import/common/options.h"

// docs/turns.md describes the method. In both functions, `is_arc_copy` marks the arcs that are there only for the
// restrictions with via ways. Each allows no more than its original.

namespace roadcut::osm {

/// A search for a way round gives up after looking at so many turns.
inline constexpr std::size_t kMostTurnsOfASearch = 5'000;
/// A junction with more exits, or more kinds of approach, shares its exits out through a tree.
inline constexpr std::size_t kLargestSimpleJunction = 32;

/// The U-turns by which a route that is shortest in route_weight would dodge a forbidden turn: it passes the junction,
/// turns round, and comes back. Those without which some place could not be reached are left out. Sorted.
std::vector<Turn> find_dodging_u_turns(const RoadNetwork& network, const std::vector<bool>& is_arc_copy,
                                       unsigned threads, const Monitor& monitor, SplitAccount& account);

/// The network in which neither its forbidden turns nor the further ones can be driven. See SplitOrigins.
RoadNetwork split_junctions(RoadNetwork network, const std::vector<bool>& is_arc_copy, const std::vector<Turn>& further,
                            SplitAccount& account);

}  // namespace roadcut::osm
