#include "osm_import/profile/access_rules.h"

#include "osm_import/support/text.h"

namespace roadcut::osm {

AccessRules::AccessRules(const Profile& profile) : profile_(profile) {
    for (const std::string& mode : profile.modes) node_keys_.push_back({mode, Access::kInvited});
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
    return decide(tags, way_keys_[direction], unreadable);
}

bool AccessRules::is_blocking_barrier(const Tags& node) const {
    const std::string_view barrier = node["barrier"];
    if (barrier.empty() || barrier == "no" || profile_.rules == Rules::kRoutingKit) return false;
    Unreadable ignored;
    const Access access = decide(node, node_keys_, ignored);
    if (access == Access::kInvited) return false;
    if (access == Access::kDenied || node["locked"] == "yes") return true;
    const auto passes = profile_.barriers.find(barrier);
    return access == Access::kUntagged && passes != profile_.barriers.end() && !passes->second;
}

bool AccessRules::is_passenger_ferry(const Tags& tags) const {
    return std::ranges::any_of(profile_.passenger_ferry_modes,
                               [&](const std::string& mode) { return allows(tags[mode]).value_or(false); });
}

std::optional<bool> AccessRules::allows(std::string_view list) const {
    std::optional<bool> allowed;
    while (!list.empty()) {
        const auto known = profile_.access.find(take_item(list));
        if (known != profile_.access.end()) allowed = allowed.value_or(false) || known->second;
    }
    return allowed;
}

Access AccessRules::decide(const Tags& tags, const std::vector<Key>& keys, Unreadable& unreadable) const {
    for (const Key& key : keys) {
        const std::string_view value = tags[key.name];
        if (value.empty()) continue;
        if (const std::optional<bool> allowed = allows(value)) return *allowed ? key.if_allowed : Access::kDenied;
        unreadable.access = true;
    }
    return Access::kUntagged;
}

}  // namespace roadcut::osm
