#include "osm_import/profile/ferry_rules.h"

#include "osm_import/profile/road_rank.h"
#include "osm_import/support/text.h"

namespace roadcut::osm {

FerryAccess guess_ferry_access(const Tags& tags, const Profile& profile, const AccessRules& access) {
    if (access.on_whole(tags) == Access::kAllowed) return FerryAccess::kLikely;
    // Walkers and cyclists are passengers on any ferry.
    if (profile.passenger_ferry_modes.empty()) return FerryAccess::kUnknown;
    const auto admits = [&](std::string_view mode) { return access.allows(tags[mode]).value_or(false); };
    const std::string_view road_class = tags["ferry"];
    if (admits("motorcar") || admits("hgv") || rank_of(road_class) > RoadRank::kPath || road_class == "local")
        return FerryAccess::kLikely;
    if (is_one_of(road_class, {"footway", "pedestrian", "path", "cycleway", "bridleway"}))
        return FerryAccess::kUnlikely;
    return std::ranges::any_of(profile.passenger_ferry_modes, admits) ? FerryAccess::kUnlikely : FerryAccess::kUnknown;
}

bool ferry_carries(FerryAccess way, FerryAccess route) {
    const auto is_certain = [](FerryAccess said) {
        return said == FerryAccess::kRefused || said == FerryAccess::kInvited;
    };
    const bool route_decides = !is_certain(way) && (is_certain(route) || way == FerryAccess::kUnknown);
    return (route_decides ? route : way) >= FerryAccess::kUnknown;
}

void add_ferry_keys_to(Keys& keys, const Profile& profile) {
    append(keys, profile.passenger_ferry_modes);
    keys.insert(keys.end(), {"duration", "ferry", "hgv", "motorcar"});
}

}  // namespace roadcut::osm
