#pragma once

#include <string>
#include <vector>

#include "osm_import/profile/way_use.h"

// The forms that a tag's key takes for a vehicle and a direction. Lists of them begin with the most specific.
namespace roadcut::osm {

using Keys = std::vector<std::string>;
using DirectedKeys = ByDirection<Keys>;

/// Such as maxspeed:hgv, maxspeed:vehicle, maxspeed.
inline Keys for_each_mode(const std::string& key, const std::vector<std::string>& modes) {
    Keys keys;
    keys.reserve(modes.size() + 1);
    for (const std::string& mode : modes) keys.emplace_back(key).append(":").append(mode);
    keys.push_back(key);
    return keys;
}

/// Each key, preceded by its form for the direction.
inline DirectedKeys with_directions(const Keys& keys) {
    DirectedKeys directed;
    for (const Direction direction : kDirections) {
        for (const std::string& key : keys) {
            directed[direction].push_back(key + std::string(kDirectionSuffixes[direction]));
            directed[direction].push_back(key);
        }
    }
    return directed;
}

inline void append(Keys& keys, const Keys& more) { keys.insert(keys.end(), more.begin(), more.end()); }

inline void append(Keys& keys, const DirectedKeys& more) {
    for (const Keys& of_direction : more) append(keys, of_direction);
}

}  // namespace roadcut::osm
