#pragma once

#include <string>
#include <vector>

#include "osm_import/profile/profile.h"

namespace roadcut::osm {

/// The keys of all tags that can change what the rules make of an object, sorted and without repeats.
struct TagKeys {
    std::vector<std::string> of_ways;
    std::vector<std::string> of_nodes;
};

/// A reader may leave out every other tag of ways and nodes. Relations need all of theirs.
TagKeys keys_read_by(const Profile& profile);

/// WayRules::use_of() makes nothing of a way that has none of these keys.
std::vector<std::string> keys_that_make_roads(const Profile& profile);

}  // namespace roadcut::osm
