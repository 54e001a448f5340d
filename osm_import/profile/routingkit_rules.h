#pragma once

#include "osm_import/profile/tags.h"
#include "osm_import/profile/way_use.h"

// Which ways RoutingKit's importer takes for cars, and in which directions. Its numbering depends on every oddity.
namespace roadcut::osm::routingkit {

bool is_ferry(const Tags& tags);

Rejection rejection_of(const Tags& tags);

/// A way that is open in neither direction still makes nodes.
ByDirection<bool> open_directions(const Tags& tags);

}  // namespace roadcut::osm::routingkit
