#include "osm_import/profile/oneway_rules.h"

#include <optional>

#include "osm_import/io/text.h"

namespace roadcut::osm {
namespace {

constexpr ByDirection<bool> kBothWays{true, true};
constexpr std::array<std::pair<std::string_view, std::string_view>, 4> kLaneKeys{
    {{"cycleway", "cycleway:oneway"},
     {"cycleway:left", "cycleway:left:oneway"},
     {"cycleway:right", "cycleway:right:oneway"},
     {"cycleway:both", "cycleway:both:oneway"}}};

std::optional<ByDirection<bool>> parse_oneway(std::string_view text, Unreadable& unreadable) {
    if (text.empty()) return std::nullopt;
    const std::string value = lower_case(text);
    if (is_one_of(value, {"yes", "true", "1", "forward"})) return {{true, false}};
    if (is_one_of(value, {"-1", "reverse", "backward"})) return {{false, true}};
    // An alternating road changes direction within minutes, a reversible one only after hours.
    if (is_one_of(value, {"no", "false", "0", "alternating"})) return kBothWays;
    if (value == "reversible") return {{false, false}};
    unreadable.oneway = true;
    return std::nullopt;
}

ByDirection<bool> implied_directions(const Tags& tags) {
    const bool one_way = is_one_of(tags["junction"], {"roundabout", "circular"}) ||
                         is_one_of(tags["highway"], {"motorway", "motorway_link"});
    return {true, !one_way};
}

/// Empty unless the way is an escalator or a moving walkway that runs one way.
std::optional<ByDirection<bool>> conveyor_directions(const Tags& tags) {
    const std::string_view conveying = tags["conveying"];
    if (!is_one_of(conveying, {"forward", "backward", "yes"})) return std::nullopt;
    Unreadable ignored;
    const auto open = parse_oneway(conveying == "yes" ? tags["oneway"] : conveying, ignored);
    return open && (*open)[kForward] != (*open)[kBackward] ? open : std::nullopt;
}

bool has_cycle_lane_towards(const Tags& tags, Direction direction) {
    return std::ranges::any_of(kLaneKeys, [&](const auto& keys) {
        const std::string_view lane = tags[keys.first];
        if (lane.starts_with("opposite")) return true;
        if (is_one_of(lane, {"", "no", "none", "separate"})) return false;
        Unreadable ignored;
        const auto lane_directions = parse_oneway(tags[keys.second], ignored);
        return lane_directions && (*lane_directions)[direction];
    });
}

}  // namespace

OnewayRules::OnewayRules(const Profile& profile) : profile_(profile) {
    for (const std::string& mode : profile.modes) mode_keys_.push_back("oneway:" + mode);
}

ByDirection<bool> OnewayRules::open_directions(const Tags& tags, Unreadable& unreadable) const {
    for (const std::string& key : mode_keys_) {
        if (const auto open = parse_oneway(tags[key], unreadable)) return *open;
    }
    if (const auto open = conveyor_directions(tags)) return *open;
    if (!profile_.oneway) return kBothWays;
    ByDirection<bool> open = parse_oneway(tags["oneway"], unreadable).value_or(implied_directions(tags));
    for (const Direction direction : kDirections) {
        if (profile_.contraflow_cycleways && !open[direction])
            open[direction] = has_cycle_lane_towards(tags, direction);
    }
    return open;
}

void OnewayRules::add_keys_to(Keys& keys) const {
    append(keys, mode_keys_);
    keys.insert(keys.end(), {"conveying", "highway", "junction", "oneway"});
    if (!profile_.contraflow_cycleways) return;
    for (const auto& [lane, oneway] : kLaneKeys) keys.insert(keys.end(), {std::string(lane), std::string(oneway)});
}

}  // namespace roadcut::osm
