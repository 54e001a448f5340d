#include "osm_import/profile/tag_keys.h"

#include <algorithm>

#include "osm_import/profile/way_use.h"

namespace roadcut::osm {
namespace {

void sort_without_repeats(std::vector<std::string>& keys) {
    std::ranges::sort(keys);
    keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
}

}  // namespace

TagKeys keys_read_by(const Profile& profile) {
    TagKeys keys{{"area", "construction", "duration", "ferry", "highway", "junction", "motor_vehicle", "motorcar",
                  "motorroad", "oneway", "route"},
                 {"access", "barrier", "locked"}};
    const auto add_with_directions = [&](const std::string& key) {
        keys.of_ways.push_back(key);
        for (const std::string_view suffix : kDirectionSuffixes) keys.of_ways.push_back(key + std::string(suffix));
    };
    add_with_directions("access");
    add_with_directions("maxspeed");
    for (const std::string& mode : profile.modes) {
        add_with_directions(mode);
        add_with_directions("maxspeed:" + mode);
        keys.of_ways.push_back("oneway:" + mode);
        keys.of_nodes.push_back(mode);
    }
    for (const std::string lane : {"cycleway", "cycleway:left", "cycleway:right", "cycleway:both"})
        keys.of_ways.insert(keys.of_ways.end(), {lane, lane + ":oneway"});
    for (const std::string& mode : profile.passenger_ferry_modes) keys.of_ways.push_back(mode);
    for (const auto& [key, caps] : profile.speed_caps) keys.of_ways.push_back(key);
    sort_without_repeats(keys.of_ways);
    sort_without_repeats(keys.of_nodes);
    return keys;
}

std::vector<std::string> keys_that_make_roads(const Profile& /*profile*/) {
    return {"ferry", "highway", "junction", "route"};
}

}  // namespace roadcut::osm
