#include "osm_import/profile/relation_rules.h"

#include "osm_import/io/text.h"

namespace roadcut::osm {
namespace {

constexpr std::string_view kModeTypePrefix = "restriction:";

bool names_a_mode(std::string_view list, const Profile& profile) {
    while (!list.empty()) {
        if (std::ranges::find(profile.modes, take_item(list)) != profile.modes.end()) return true;
    }
    return false;
}

/// The keys that speak to the vehicle, most specific first.
std::vector<std::string> restriction_keys(const Tags& tags, const Profile& profile) {
    std::vector<std::string> keys;
    keys.reserve(profile.modes.size() + 2);
    if (profile.hazmat) keys.emplace_back("restriction:hazmat");
    for (const std::string& mode : profile.modes) keys.push_back("restriction:" + mode);
    // type=restriction:hgv is the older way to name a vehicle.
    const std::string_view type = tags["type"];
    const bool binds = type.starts_with(kModeTypePrefix) ? names_a_mode(type.substr(kModeTypePrefix.size()), profile) ||
                                                               (profile.hazmat && type == "restriction:hazmat")
                                                         : profile.turn_restrictions;
    if (binds) keys.emplace_back("restriction");
    return keys;
}

bool has_hours(const Tags& tags) {
    return std::ranges::any_of(std::array{"day_on", "day_off", "hour_on", "hour_off", "date_on", "date_off", "time"},
                               [&](std::string_view key) { return tags.has(key); });
}

TurnRule parse_restriction(std::string_view spelt) {
    const std::string value = lower_case(spelt);
    if (value == "none") return {"excepted"};
    if (value.ends_with("_on_red")) return {"conditional"};
    const bool mandatory = value.starts_with("only_");
    if (!mandatory && !value.starts_with("no_")) return {"unknown_value"};

    // Of a value that the wiki doesn't list, only the members tell which turn is meant.
    const std::string turn = value.substr(value.find('_') + 1);
    const bool goes_on = is_one_of(turn, {"left_turn", "right_turn", "straight_on", "entry", "exit"});
    const std::optional<bool> u_turn = goes_on || turn == "u_turn" ? std::optional(!goes_on) : std::nullopt;
    return {{}, mandatory, u_turn, value == "no_entry", value == "no_exit"};
}

}  // namespace

bool is_restriction(const Tags& relation) {
    return relation["type"] == "restriction" || relation["type"].starts_with(kModeTypePrefix);
}

TurnRule turn_rule_of(const Tags& restriction, const Profile& profile) {
    if (names_a_mode(restriction["except"], profile)) return {"excepted"};
    bool is_conditional = false;
    for (const std::string& key : restriction_keys(restriction, profile)) {
        is_conditional |= restriction.has(key + ":conditional");
        if (!restriction.has(key)) continue;
        // A conditional tag is the exception to the plain one, which holds at all other times.
        if (has_hours(restriction)) return {"conditional"};
        return parse_restriction(restriction[key]);
    }
    if (is_conditional) return {"conditional"};
    return {restriction.has_key_starting_with("restriction") ? "other_vehicle" : "unknown_value"};
}

RestrictionMembers read_restriction_members(std::span<const Member> members, TurnRule& rule) {
    if (!rule.skipped.empty()) return {};
    RestrictionMembers read;
    std::size_t via_nodes = 0;
    bool has_wrong_type = false;
    for (const Member& member : members) {
        const std::string_view role = trimmed(member.role);
        if (role == "via" && member.type == MemberType::kNode) {
            read.via_node = member.id;
            ++via_nodes;
        } else if (is_one_of(role, {"from", "via", "to"})) {
            has_wrong_type |= member.type != MemberType::kWay;
            (role == "from" ? read.from_ways : role == "via" ? read.via_ways : read.to_ways).push_back(member.id);
        }
    }
    const auto fits = [](const std::vector<OsmId>& ways, bool several) {
        return several ? !ways.empty() : ways.size() == 1;
    };
    if (has_wrong_type || via_nodes != (read.via_ways.empty() ? 1 : 0) || !fits(read.from_ways, rule.several_from) ||
        !fits(read.to_ways, rule.several_to)) {
        rule.skipped = "malformed";
    }
    return read;
}

}  // namespace roadcut::osm
