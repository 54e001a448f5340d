#pragma once

#include <string>
#include <vector>

#include "osm_import/profile/profile.h"
#include "osm_import/profile/tags.h"
#include "osm_import/profile/way_use.h"

namespace roadcut::osm {

/// Reads `oneway` and its relatives. The profile must outlive it.
class OnewayRules {
  public:
    explicit OnewayRules(const Profile& profile);

    /// Neither direction is open on a reversible road.
    ByDirection<bool> open_directions(const Tags& tags, Unreadable& unreadable) const;

    void add_keys_to(Keys& keys) const;

  private:
    const Profile& profile_;
    /// Such as oneway:bicycle, most specific first.
    std::vector<std::string> mode_keys_;
};

}  // namespace roadcut::osm
