#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "osm_import/common/account.h"
#include "osm_import/common/legal_turns.h"
#include "osm_import/graph/segments.h"
#include "osm_import/profile/profile.h"

// A restriction becomes paths of arcs, and the paths become forbidden turns.

namespace roadcut::osm {

// A restriction beyond these limits is skipped as too_complex.

/// From, via and to together. Putting via ways in order takes cubic time at worst.
inline constexpr std::size_t kMostRestrictionWays = 200;

/// Restrictions that start on one arc or run over it. Each may copy it, and the turns among copies grow with the
/// square.
inline constexpr std::size_t kMostRestrictionsOverAnArc = 100;

/// Of a junction that a restriction passes, if it is an only_* or has via ways. Those may forbid a turn into every
/// exit.
inline constexpr std::size_t kMostExitsToForbid = 200;

/// Two or more arcs, each of which starts where the one before ends.
using ArcPath = std::vector<ArcId>;

/// A restriction in terms of arcs, or why it has none.
struct RestrictionPaths {
    /// Each runs from the last arc of a from-way, along the via ways, to the first arc of a to-way.
    std::vector<ArcPath> paths;
    std::string_view skipped;
};

/// Finds the arcs that restrictions speak of. An arc that has copies stands for them.
class RestrictionResolver {
  public:
    /// For each very long way that was asked about, its points with their positions in it, sorted.
    using LongWays = std::unordered_map<const Road*, std::vector<std::pair<PointId, std::uint32_t>>>;

    RestrictionResolver(const RoadMap& map, const SegmentGraph& graph, const Arcs& arcs)
        : map_(map), graph_(graph), arcs_(arcs) {}

    /// Of the several ways of a no_entry or no_exit, one is enough. A restriction that could mean several things has no
    /// path.
    RestrictionPaths paths_of(const Restriction& restriction);

  private:
    const RoadMap& map_;
    const SegmentGraph& graph_;
    const Arcs& arcs_;
    LongWays long_ways_;
};

/// A path that a restriction names. No route may contain a forbidden one. A route that takes the first arc of a
/// mandatory one must follow it, as far as the route goes.
struct RestrictedPath {
    ArcPath arcs;
    bool mandatory = false;
};

/// The paths of all restrictions that can be applied and don't contradict each other. Counts every restriction in the
/// account.
std::vector<RestrictedPath> find_restricted_paths(const RoadMap& map, const SegmentGraph& graph, const Arcs& arcs,
                                                  Rules rules, ImportAccount& account);

/// Expresses the paths as forbidden turns, sorted and without repeats. A pair of arcs cannot tell where a driver came
/// from before, so an arc within a longer path gets a parallel copy for each history that matters, directly after it.
/// The turns lead every legal route onto exactly one arc of each such bundle, and refer to the arcs with the copies.
std::vector<Turn> forbid_turns(std::span<const RestrictedPath> paths, Arcs& arcs);

}  // namespace roadcut::osm
