#include "osm_import/profile/access_rules.h"

#include "osm_import/io/text.h"

namespace roadcut::osm {
namespace {

/// Transport modes and groups of people. As an access value, each means "only these".
constexpr auto kUserGroups = std::to_array<std::string_view>({"agricultural",
                                                              "ambulance",
                                                              "atv",
                                                              "authorised",
                                                              "authorized",
                                                              "bdouble",
                                                              "bicycle",
                                                              "bus",
                                                              "caravan",
                                                              "carriage",
                                                              "coach",
                                                              "disabled",
                                                              "electric_bicycle",
                                                              "emergency",
                                                              "emergency_vehicle",
                                                              "emergency_vehicles",
                                                              "employee",
                                                              "employees",
                                                              "fire_department",
                                                              "foot",
                                                              "golf_cart",
                                                              "goods",
                                                              "government",
                                                              "guest",
                                                              "guests",
                                                              "hazmat",
                                                              "hgv",
                                                              "hgv_articulated",
                                                              "horse",
                                                              "hov",
                                                              "inline_skates",
                                                              "licence",
                                                              "license",
                                                              "maintenance",
                                                              "member",
                                                              "members",
                                                              "minibus",
                                                              "mofa",
                                                              "moped",
                                                              "motor_vehicle",
                                                              "motorcar",
                                                              "motorcycle",
                                                              "motorhome",
                                                              "owner",
                                                              "owners",
                                                              "permit_holder",
                                                              "permit_holders",
                                                              "police",
                                                              "psv",
                                                              "public_transport",
                                                              "resident",
                                                              "school",
                                                              "school_bus",
                                                              "service",
                                                              "share_taxi",
                                                              "ski",
                                                              "snowmobile",
                                                              "speed_pedelec",
                                                              "staff",
                                                              "student",
                                                              "students",
                                                              "taxi",
                                                              "tenant",
                                                              "tenants",
                                                              "tourist_bus",
                                                              "tractor",
                                                              "trailer",
                                                              "tram",
                                                              "trolleybus",
                                                              "vehicle",
                                                              "visitor",
                                                              "visitors",
                                                              "wheelchair"});
static_assert(std::ranges::is_sorted(kUserGroups));

}  // namespace

bool is_lorry(const Profile& profile) {
    const auto has = [&](std::string_view mode) { return std::ranges::count(profile.modes, mode) > 0; };
    return (has("hgv") || has("hgv_articulated") || has("goods")) && !has("motorcar");
}

bool names_destination_traffic(std::string_view word) {
    return is_one_of(word, {"destination", "customers", "delivery", "residents"});
}

AccessRules::AccessRules(const Profile& profile) : profile_(profile) {
    for (const std::string& mode : profile.modes) node_keys_.push_back({mode, Access::kInvited});
    if (is_lorry(profile)) {
        // The sign that bans cars bans all wider vehicles, but one that admits cars says nothing of lorries.
        const auto is_general = [](const Key& key) { return is_one_of(key.name, {"motor_vehicle", "vehicle"}); };
        node_keys_.insert(std::ranges::find_if(node_keys_, is_general), {"motorcar", Access::kUntagged});
    }
    node_keys_.push_back({"access", Access::kAllowed});
    for (const Direction direction : kDirections) {
        for (const Key& key : node_keys_) {
            way_keys_[direction].push_back(
                {key.name + std::string(kDirectionSuffixes[direction]),
                 key.if_allowed == Access::kInvited ? Access::kInvitedThisWay : key.if_allowed});
            way_keys_[direction].push_back(key);
        }
    }
}

Access AccessRules::on_way(const Tags& tags, Direction direction, Unreadable& unreadable) const {
    return decide(tags, way_keys_[direction], unreadable).first;
}

Access AccessRules::on_whole(const Tags& tags) const {
    Unreadable ignored;
    return decide(tags, node_keys_, ignored).first;
}

std::optional<bool> AccessRules::allows(std::string_view list) const {
    std::optional<bool> allowed;
    while (!list.empty()) {
        const std::string_view value = take_item(list);
        const auto known = profile_.access.find(value);
        const std::optional<bool> lets_in = known != profile_.access.end() ? known->second : allows_by_name(value);
        if (lets_in) allowed = allowed.value_or(false) || *lets_in;
    }
    return allowed;
}

std::string_view AccessRules::deciding_value(const Tags& tags, Direction direction) const {
    Unreadable ignored;
    return decide(tags, way_keys_[direction], ignored).second;
}

bool AccessRules::is_for_destinations(const Tags& tags, Direction direction) const {
    return admits_only_destinations(deciding_value(tags, direction));
}

bool AccessRules::is_for_destinations(const Tags& tags) const {
    Unreadable ignored;
    return admits_only_destinations(decide(tags, node_keys_, ignored).second);
}

bool AccessRules::shares_ban_on_cars(const Tags& tags) const {
    return is_lorry(profile_) && !allows(tags["motorcar"]).value_or(true);
}

void AccessRules::add_way_keys_to(Keys& keys) const {
    for (const Direction direction : kDirections) {
        for (const Key& key : way_keys_[direction]) keys.push_back(key.name);
    }
}

void AccessRules::add_node_keys_to(Keys& keys) const {
    for (const Key& key : node_keys_) keys.push_back(key.name);
}

/// For a value that the profile's table doesn't have as it is written.
std::optional<bool> AccessRules::allows_by_name(std::string_view value) const {
    const std::string name = lower_case(value);
    if (const auto known = profile_.access.find(name); known != profile_.access.end()) return known->second;
    if (std::ranges::count(profile_.modes, name) > 0 || (profile_.hazmat && name == "hazmat")) return true;
    if (name == "pedestrian") return std::ranges::count(profile_.modes, "foot") > 0;
    return std::ranges::binary_search(kUserGroups, name) ? std::optional(false) : std::nullopt;
}

std::pair<Access, std::string_view> AccessRules::decide(const Tags& tags, const std::vector<Key>& keys,
                                                        Unreadable& unreadable) const {
    std::string_view for_cars;
    for (const Key& key : keys) {
        const std::string_view value = tags[key.name];
        const bool only_bans = key.if_allowed == Access::kUntagged;
        if (value.empty() || (only_bans && !for_cars.empty())) continue;
        const std::optional<bool> allowed = allows(value);
        if (!allowed) {
            unreadable.access = true;
        } else if (*allowed && only_bans) {
            for_cars = value;
        } else {
            if (!*allowed) return {Access::kDenied, value};
            return {key.if_allowed, admits_only_destinations(for_cars) ? for_cars : value};
        }
    }
    return {Access::kUntagged, for_cars};
}

bool AccessRules::admits_only_destinations(std::string_view list) const {
    bool admits_any = false;
    while (!list.empty()) {
        const std::string_view value = take_item(list);
        if (!allows(value).value_or(false)) continue;
        if (!names_destination_traffic(lower_case(value))) return false;
        admits_any = true;
    }
    return admits_any;
}

}  // namespace roadcut::osm
