#include "osm_import/profile/way_rules.h"

#include "osm_import/profile/routingkit_rules.h"
#include "osm_import/support/text.h"

namespace roadcut::osm {
namespace {

/// In km/h, on a way that RoutingKit takes and that the profile would close.
constexpr double kLastResortSpeed = 5;

double speed_in(const ByName<double>& speeds, std::string_view highway) {
    const auto found = speeds.find(highway);
    return found != speeds.end() ? found->second : 0;
}

bool is_unfinished(const Tags& tags) {
    // Other values of `construction` are minor works, or were left over when the road was opened.
    return is_one_of(tags["highway"], {"construction", "proposed"}) || tags["construction"] == "yes";
}

}  // namespace

std::optional<WayUse> WayRules::use_of(const Tags& tags) const {
    if (profile_.rules == Rules::kRoutingKit) {
        if (!tags.has("highway") && !tags.has("junction") && !routingkit::is_ferry(tags)) return std::nullopt;
        return by_routingkit_rules(tags);
    }
    if (is_one_of(tags["route"], {"ferry", "shuttle_train"})) return by_osm_rules(tags, ferry_kind(tags));
    if (tags.has("highway")) return by_osm_rules(tags, highway_kind(tags));
    return std::nullopt;
}

WayUse WayRules::use_of_ferry_member(const Tags& tags) const {
    return by_osm_rules(tags, {profile_.ferry_speed, true, Access::kUntagged, Rejection::kFerry});
}

std::optional<FerryTerms> WayRules::ferry_route_of(const Tags& relation) const {
    if (profile_.rules == Rules::kRoutingKit || relation["route"] != "ferry") return std::nullopt;
    Unreadable ignored;
    return FerryTerms{{access_.on_way(relation, kForward, ignored), access_.on_way(relation, kBackward, ignored)}};
}

WayRules::WayKind WayRules::ferry_kind(const Tags& tags) const {
    const Access needs = tags["route"] != "ferry"           ? Access::kInvited
                         : access_.is_passenger_ferry(tags) ? Access::kAllowed
                                                            : Access::kUntagged;
    return {profile_.ferry_speed, true, needs, Rejection::kFerry};
}

WayRules::WayKind WayRules::highway_kind(const Tags& tags) const {
    const std::string_view highway = tags["highway"];
    const double speed = speed_in(profile_.highways, highway);
    if (speed == 0) {
        return {speed_in(profile_.highways_if_allowed, highway), false, Access::kInvited, Rejection::kHighwayType};
    }
    if (!profile_.motorroads && tags["motorroad"] == "yes")
        return {speed, false, Access::kInvited, Rejection::kMotorroad};
    return {speed};
}

WayUse WayRules::by_osm_rules(const Tags& tags, const WayKind& kind) const {
    WayUse use;
    use.rejection = is_unfinished(tags)                        ? Rejection::kConstruction
                    : kind.usual_speed == 0                    ? kind.otherwise
                    : !profile_.areas && tags["area"] == "yes" ? Rejection::kArea
                                                               : Rejection::kNone;
    if (use.rejection != Rejection::kNone) return use;

    const ByDirection<bool> with_traffic = oneway_.open_directions(tags, use.unreadable);
    Rejection reason = Rejection::kReversible;
    for (const Direction direction : kDirections) {
        const Access access = access_.on_way(tags, direction, use.unreadable);
        if (!with_traffic[direction] && access != Access::kInvitedThisWay) continue;
        if (access == Access::kDenied || access < kind.needs) {
            reason = access == Access::kDenied ? Rejection::kAccess : kind.otherwise;
            continue;
        }
        use.speed[direction] = static_cast<float>(
            kind.is_ferry ? kind.usual_speed : speed_.on_road(tags, kind.usual_speed, direction, use.unreadable));
        reason = Rejection::kImpassable;
    }
    if (!use.is_open(kForward) && !use.is_open(kBackward)) use.rejection = reason;
    if (kind.is_ferry) use.duration = crossing_time(tags, use.unreadable);
    return use;
}

WayUse WayRules::by_routingkit_rules(const Tags& tags) const {
    WayUse use;
    use.rejection = routingkit::rejection_of(tags);
    if (use.rejection != Rejection::kNone) return use;

    const bool is_ferry = routingkit::is_ferry(tags);
    const ByDirection<bool> open = routingkit::open_directions(tags);
    for (const Direction direction : kDirections) {
        if (!open[direction]) continue;
        const double speed = is_ferry ? profile_.ferry_speed
                                      : speed_.on_road(tags, highway_kind(tags).usual_speed, direction, use.unreadable);
        use.speed[direction] = static_cast<float>(speed > 0 ? speed : kLastResortSpeed);
    }
    if (is_ferry) use.duration = crossing_time(tags, use.unreadable);
    return use;
}

}  // namespace roadcut::osm
