#include "osm_import/profile/speed_rules.h"

#include "osm_import/profile/tag_values.h"
#include "osm_import/support/text.h"

namespace roadcut::osm {

SpeedRules::SpeedRules(const Profile& profile) : profile_(profile) {
    std::vector<std::string> keys;
    keys.reserve(profile.modes.size() + 1);
    for (const std::string& mode : profile.modes) keys.push_back("maxspeed:" + mode);
    keys.emplace_back("maxspeed");
    for (const Direction direction : kDirections) {
        for (const std::string& key : keys) {
            limit_keys_[direction].push_back(key + std::string(kDirectionSuffixes[direction]));
            limit_keys_[direction].push_back(key);
        }
    }
}

double SpeedRules::on_road(const Tags& tags, double usual_speed, Direction direction, Unreadable& unreadable) const {
    double speed = usual_speed;
    if (const std::optional<double> limit = signed_limit(tags, direction, unreadable)) {
        speed = profile_.maxspeed_factor > 0 ? *limit * profile_.maxspeed_factor : std::min(speed, *limit);
    }
    for (const auto& [key, caps] : profile_.speed_caps) {
        const std::string_view value = tags[key];
        if (value.empty()) continue;
        if (const auto cap = caps.find(value); cap != caps.end()) speed = std::min(speed, cap->second);
    }
    return profile_.top_speed > 0 ? std::min(speed, profile_.top_speed) : speed;
}

std::optional<double> SpeedRules::signed_limit(const Tags& tags, Direction direction, Unreadable& unreadable) const {
    for (const std::string& key : limit_keys_[direction]) {
        const std::string_view value = tags[key];
        if (value.empty()) continue;
        if (const std::optional<double> limit = parse_maxspeed(value, profile_.maxspeed_zones)) return limit;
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
