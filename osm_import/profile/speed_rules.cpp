#include "osm_import/profile/speed_rules.h"

#include "osm_import/io/text.h"
#include "osm_import/profile/surfaces.h"
#include "osm_import/profile/tag_values.h"

namespace roadcut::osm {

SpeedRules::SpeedRules(const Profile& profile)
    : profile_(profile),
      limit_keys_(with_directions(for_each_mode("maxspeed", profile.modes))),
      zone_keys_(with_directions({"zone:maxspeed", "maxspeed:type", "source:maxspeed"})) {
    for (const auto& [key, by_value] : profile.speed_caps) {
        // A cap on an access tag, such as bicycle=dismount, follows that tag's directions.
        const bool is_directed = std::ranges::count(profile.modes, key) > 0;
        caps_.push_back({is_directed ? with_directions({key}) : DirectedKeys{{{key}, {key}}}, &by_value,
                         key == "surface" && profile.rules == Rules::kOsm});
    }
}

double SpeedRules::on_road(const Tags& tags, double usual_speed, Direction direction, Unreadable& unreadable) const {
    double speed = usual_speed;
    std::optional<double> limit = signed_limit(tags, direction, unreadable);
    if (!limit) limit = implied_limit(tags, direction);
    if (limit) speed = profile_.maxspeed_factor > 0 ? *limit * profile_.maxspeed_factor : std::min(speed, *limit);
    return capped(tags, speed, direction);
}

double SpeedRules::capped(const Tags& tags, double speed, Direction direction) const {
    for (const auto& [keys, by_value, is_surface] : caps_) {
        const auto apply = [&, &caps = *by_value](std::string_view value) {
            if (const auto cap = caps.find(value); cap != caps.end()) speed = std::min(speed, cap->second);
        };
        // Of several values the strictest holds, and a profile may also name the list as a whole.
        std::string_view list = tags.first_of(keys[direction]);
        if (contains(list, ";")) apply(list);
        if (is_surface) {
            for (const std::string& surface : surfaces_in(list, profile_.rules))
                apply(by_value->contains(surface) ? surface : common_surface_like(surface));
        }
        while (!list.empty()) apply(take_item(list));
    }
    return profile_.top_speed > 0 ? std::min(speed, profile_.top_speed) : speed;
}

void SpeedRules::add_keys_to(Keys& keys) const {
    append(keys, limit_keys_);
    append(keys, zone_keys_);
    for (const Cap& cap : caps_) append(keys, cap.keys);
}

std::optional<double> SpeedRules::implied_limit(const Tags& tags, Direction direction) const {
    std::optional<double> lowest;
    for (const std::string& key : zone_keys_[direction]) {
        const std::string_view value = tags[key];
        if (value.empty()) continue;
        const std::optional<double> limit = parse_implied_maxspeed(value, profile_);
        if (limit && (!lowest || *limit < *lowest)) lowest = limit;
    }
    return lowest;
}

std::optional<double> SpeedRules::signed_limit(const Tags& tags, Direction direction, Unreadable& unreadable) const {
    for (const std::string& key : limit_keys_[direction]) {
        const std::string_view value = tags[key];
        if (value.empty()) continue;
        if (const std::optional<double> limit = parse_maxspeed(value, profile_)) return limit;
        if (!is_one_of(value, {"none", "signals", "variable"})) unreadable.maxspeed = true;
    }
    return std::nullopt;
}

float crossing_time(const Tags& tags, Unreadable& unreadable) {
    const std::string_view value = tags["duration"];
    const std::optional<double> seconds = parse_duration(value);
    if (!seconds && !value.empty()) unreadable.duration = true;
    return static_cast<float>(seconds.value_or(0));
}

}  // namespace roadcut::osm
