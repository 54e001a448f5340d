#include "osm_import/profile/tag_keys.h"

#include <algorithm>

#include "osm_import/profile/conditions.h"
#include "osm_import/profile/node_rules.h"
#include "osm_import/profile/way_rules.h"

namespace roadcut::osm {
namespace {

void sort_without_repeats(std::vector<std::string>& keys) {
    std::ranges::sort(keys);
    keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
}

}  // namespace

TagKeys keys_read_by(const Profile& profile) {
    TagKeys keys{keys_that_make_roads(profile), {}};
    WayRules(profile).add_keys_to(keys.of_ways);
    NodeRules(profile).add_keys_to(keys.of_nodes);
    for (Keys* plain : {&keys.of_ways, &keys.of_nodes}) {
        for (std::size_t i = 0, count = plain->size(); i < count; ++i)
            plain->push_back((*plain)[i] + std::string(kConditionalSuffix));
        sort_without_repeats(*plain);
    }
    return keys;
}

std::vector<std::string> keys_that_make_roads(const Profile& profile) {
    if (profile.rules == Rules::kRoutingKit) return {"ferry", "highway", "junction", "route"};
    std::vector<std::string> keys{"highway", "route"};
    for (const auto& [key, speeds] : profile.other_ways) keys.push_back(key);
    sort_without_repeats(keys);
    return keys;
}

}  // namespace roadcut::osm
