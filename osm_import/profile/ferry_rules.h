#pragma once

#include "osm_import/profile/access_rules.h"
#include "osm_import/profile/way_use.h"

namespace roadcut::osm {

/// Whether a ferry that has no tag for one of the vehicle's modes seems to carry it: kUnlikely, kUnknown or kLikely.
FerryAccess guess_ferry_access(const Tags& tags, const Profile& profile, const AccessRules& access);

/// Whether a ferry's way carries the vehicle as part of a route. What is certain comes before what is likely, and
/// then the way before the route. A way without a route has one of kUnknown.
bool ferry_carries(FerryAccess way, FerryAccess route);

void add_ferry_keys_to(Keys& keys, const Profile& profile);

}  // namespace roadcut::osm
