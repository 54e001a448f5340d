#pragma once

#include <vector>

#include "osm_import/account.h"
#include "osm_import/graph/resolve_restriction.h"
#include "osm_import/profile/profile.h"

namespace roadcut::osm {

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

}  // namespace roadcut::osm
