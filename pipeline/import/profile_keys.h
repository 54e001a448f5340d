#pragma once

#include "osm_import/profile/profile.h"

namespace roadcut {

/// Calls `visit(key, setting)` for each setting that a profile's file can hold. `Profile` may be const.
template <typename Profile, typename Visit>
void for_each_profile_key(Profile& profile, const Visit& visit) {
    visit("rules", profile.rules);
    visit("modes", profile.modes);
    visit("access", profile.access);
    visit("highways", profile.highways);
    visit("highways_if_allowed", profile.highways_if_allowed);
    visit("motorroads", profile.motorroads);
    visit("areas", profile.areas);
    visit("oneway", profile.oneway);
    visit("contraflow_cycleways", profile.contraflow_cycleways);
    visit("maxspeed_factor", profile.maxspeed_factor);
    visit("top_speed", profile.top_speed);
    visit("maxspeed_zones", profile.maxspeed_zones);
    visit("speed_caps", profile.speed_caps);
    visit("ferry_speed", profile.ferry_speed);
    visit("passenger_ferry_modes", profile.passenger_ferry_modes);
    visit("barriers", profile.barriers);
    visit("turn_restrictions", profile.turn_restrictions);
}

}  // namespace roadcut
