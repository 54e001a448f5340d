#include "osm_import/profile/flag_rules.h"

#include <algorithm>
#include <utility>

#include "osm_import/common/road_network.h"
#include "osm_import/io/text.h"
#include "osm_import/profile/tag_values.h"

namespace roadcut::osm {
namespace {

Keys toll_keys_of(const Profile& profile) {
    Keys keys = for_each_mode("toll", profile.modes);
    // The European classes of goods vehicles, by the tonnes that they may weigh.
    if (const double rating = profile.dimensions.rating(); is_lorry(profile) && rating > 3.5)
        keys.insert(keys.begin(), rating > 12 ? "toll:N3" : "toll:N2");
    return keys;
}

bool is_unpaved(const Tags& tags) {
    std::string_view surfaces = tags["surface"];
    if (surfaces.empty()) {
        const std::string_view grade = tags["tracktype"];
        return grade.empty() ? tags["highway"] == "track" : grade != "grade1";
    }
    while (!surfaces.empty()) {
        if (is_one_of(lower_case(take_item(surfaces)),
                      {"unpaved", "compacted", "fine_gravel", "gravel", "shells", "rock",     "pebblestone",
                       "ground",  "dirt",      "earth",       "soil",   "clay",   "laterite", "grass",
                       "mud",     "sand",      "woodchips",   "snow",   "ice",    "salt"})) {
            return true;
        }
    }
    return false;
}

}  // namespace

FlagRules::FlagRules(const Profile& profile, Keys deciding_keys)
    : profile_(profile),
      access_(profile),
      toll_keys_(with_directions(toll_keys_of(profile))),
      deciding_keys_(std::move(deciding_keys)) {
    append(deciding_keys_, toll_keys_);
    std::ranges::sort(deciding_keys_);
}

void FlagRules::describe(const Tags& tags, bool is_ferry, WayUse& use) const {
    const auto* const name = std::ranges::find(kRoadClassNames, is_ferry ? "ferry" : tags["highway"]);
    if (name != kRoadClassNames.end()) use.road_class = static_cast<std::uint8_t>(name - kRoadClassNames.begin());

    const auto is_set = [&](std::string_view key) { return !is_one_of(tags[key], {"", "no"}); };
    for (const Direction direction : kDirections) {
        const auto flag_if = [&](bool holds, ArcFlag flag) {
            if (holds) use.flags[direction] |= flag;
        };
        flag_if(is_one_of(lower_case(tags.first_of(toll_keys_[direction])), {"yes", "true", "1"}), kToll);
        flag_if(is_ferry, kOnFerry);
        // Whoever pushes a vehicle is a walker, to whom its access tags say nothing.
        flag_if((use.flags[direction] & kPushed) == 0 && access_.is_for_destinations(tags, direction),
                kDestinationOnly);
        flag_if(is_set("tunnel"), kTunnel);
        flag_if(is_set("bridge"), kBridge);
        flag_if(!is_ferry && is_unpaved(tags), kUnpaved);
        flag_if(access_.deciding_value(tags, direction) == "dismount", kPushed);
        flag_if(has_open_condition(tags, direction) || is_set("seasonal") ||
                    !is_one_of(tags["opening_hours"], {"", "24/7"}),
                kConditional);
        flag_if(is_one_of(tags["junction"], {"roundabout", "circular"}), kRoundabout);
        flag_if(is_set("ford"), kFord);
        flag_if(profile_.turns_anywhere, kTurnsAnywhere);
    }
}

void FlagRules::add_keys_to(Keys& keys) const {
    append(keys, toll_keys_);
    keys.insert(keys.end(),
                {"bridge", "ford", "junction", "opening_hours", "seasonal", "surface", "tracktype", "tunnel"});
}

bool FlagRules::has_open_condition(const Tags& tags, Direction direction) const {
    return std::ranges::any_of(tags.all(), [&](Tags::Tag tag) {
        if (!tag.first.ends_with(kConditionalSuffix) || tag.second.empty()) return false;
        tag.first.remove_suffix(kConditionalSuffix.size());
        return !tag.first.ends_with(kDirectionSuffixes[direction == kForward ? kBackward : kForward]) &&
               std::binary_search(deciding_keys_.begin(), deciding_keys_.end(), tag.first);
    });
}

}  // namespace roadcut::osm
