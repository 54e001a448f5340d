#pragma once

#include <optional>

#include "osm_import/profile/access_rules.h"
#include "osm_import/profile/oneway_rules.h"
#include "osm_import/profile/speed_rules.h"

namespace roadcut::osm {

/// Decides whether a way is a road, in which directions, and how fast. The profile must outlive it.
class WayRules {
  public:
    explicit WayRules(const Profile& profile)
        : profile_(profile), access_(profile), oneway_(profile), speed_(profile) {}

    /// Empty for a way that doesn't even look like a road, such as a building.
    [[nodiscard]] std::optional<WayUse> use_of(const Tags& tags) const;
    /// For a way of a ferry route, of which use_of() makes nothing.
    [[nodiscard]] WayUse use_of_ferry_member(const Tags& tags) const;
    /// Empty unless the relation is a ferry route.
    [[nodiscard]] std::optional<FerryTerms> ferry_route_of(const Tags& relation) const;

  private:
    struct WayKind {
        double usual_speed = 0;
        bool is_ferry = false;
        /// The access that opens the way, and the reason for rejecting it without.
        Access needs = Access::kUntagged;
        Rejection otherwise = Rejection::kNone;
    };

    [[nodiscard]] WayKind ferry_kind(const Tags& tags) const;
    [[nodiscard]] WayKind highway_kind(const Tags& tags) const;
    [[nodiscard]] WayUse by_osm_rules(const Tags& tags, const WayKind& kind) const;
    [[nodiscard]] WayUse by_routingkit_rules(const Tags& tags) const;

    const Profile& profile_;
    AccessRules access_;
    OnewayRules oneway_;
    SpeedRules speed_;
};

}  // namespace roadcut::osm
