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
/// Most searches need fewer than this, so each forbidden turn is tried with it first.
inline constexpr std::size_t kMostTurnsOfANearSearch = 500;
/// So many searches may go farther, and one more for every kArcsPerFarSearch. Real maps need a fifth of that at most,
/// and on any other the time stays in proportion to its size.
inline constexpr std::size_t kFarSearchesOfAnyMap = 300;
inline constexpr std::size_t kArcsPerFarSearch = 200;
/// A junction with more exits, or more kinds of approach, shares its exits out through a tree.
inline constexpr std::size_t kLargestSimpleJunction = 32;

/// In milliseconds of route_weight: more than any way round.
inline constexpr std::uint32_t kLastResortWeight = 6 * 3600 * 1000;

/// Both sorted.
struct DodgingUTurns {
    std::vector<Turn> banned;
    /// The arcs whose banned U-turn some trip cannot do without. It stays possible, for kLastResortWeight.
    std::vector<ArcId> last_resorts;
};

/// The U-turns by which a route that is shortest in route_weight would dodge a forbidden turn: it passes the junction,
/// turns round, and comes back.
DodgingUTurns find_dodging_u_turns(const RoadNetwork& network, const std::vector<bool>& is_arc_copy, unsigned threads,
                                   const Monitor& monitor, SplitAccount& account);

/// The network in which neither its forbidden turns nor these U-turns can be driven. See SplitOrigins.
RoadNetwork split_junctions(RoadNetwork network, const std::vector<bool>& is_arc_copy, const DodgingUTurns& u_turns,
                            SplitAccount& account);

}  // namespace roadcut::osm
