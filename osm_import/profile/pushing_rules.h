#pragma once

#include "osm_import/profile/access_rules.h"
#include "osm_import/profile/oneway_rules.h"

namespace roadcut::osm {

/// Decides where a vehicle may be pushed: whoever pushes one is a walker. The profile must outlive it.
class PushingRules {
  public:
    explicit PushingRules(const Profile& profile);
    PushingRules(const PushingRules&) = delete;
    PushingRules& operator=(const PushingRules&) = delete;

    /// In km/h; 0 where the vehicle may not be pushed.
    [[nodiscard]] double speed_on(const Tags& tags, Direction direction) const;

    void add_keys_to(Keys& keys) const;

  private:
    const Profile& profile_;
    /// The rules below refer to it.
    Profile walker_;
    AccessRules walkers_access_;
    OnewayRules walkers_oneway_;
    DirectedKeys own_keys_;
};

}  // namespace roadcut::osm
