#pragma once

#include <cmath>

#include "tests/osm_import/small_map.h"

// What a profile makes of the tags of one way or node.
namespace roadcut::testing {

/// Way 1 runs from node 1 to node 2. Another road keeps the map from being empty.
inline osm::ImportResult import_way(const std::string& tags, const std::string& profile) {
    return import_map(nodes_in_a_row(1, 4) + "w1 T" + tags + " Nn1,n2\nw2 Thighway=residential Nn3,n4\n",
                      built_in(profile));
}

/// "both", "forward", "backward", or why the way is rejected.
inline std::string use(const std::string& tags, const std::string& profile = "car") {
    const auto [network, account] = import_way(tags, profile);
    const Texts arcs = arcs_of(network);
    const bool forward = std::ranges::count(arcs, "1>2") == 1;
    const bool backward = std::ranges::count(arcs, "2>1") == 1;
    if (forward || backward) return !backward ? "forward" : !forward ? "backward" : "both";
    return account.ways_rejected.empty() ? "no arcs" : account.ways_rejected.begin()->first;
}

/// In km/h, to one decimal place. Arc 0 is forward and arc 1 backward.
inline double speed(const std::string& tags, const std::string& profile = "car", osm::ArcId arc = 0) {
    return std::round(kRowStep * 36'000 / import_way(tags, profile).network.travel_time.at(arc)) / 10;
}

/// The share of a limit at which a car travels.
inline double driven(double limit) { return std::round(limit * built_in("car").maxspeed_factor * 10 + 1e-9) / 10; }

inline Texts unreadable(const std::string& tags, const std::string& profile = "car") {
    return counts_of(import_way(tags, profile).account.unreadable_values);
}

inline bool passes(const std::string& node_tags, const std::string& profile = "car") {
    const std::string map =
        "n1 x0.01 y0\nn2 T" + node_tags + " x0.02 y0\nn3 x0.03 y0\nw1 Thighway=residential Nn1,n2,n3\n";
    return arcs_of(import_map(map, built_in(profile)).network) == Texts{"1>3", "3>1"};
}

/// "key:conditional=value", with the value as OPL spells it.
inline std::string conditional(const std::string& key, const std::string& value) {
    std::string tag = key + ":conditional=";
    for (const char letter : value)
        tag += letter == ' '   ? "%20%"
               : letter == '@' ? "%40%"
               : letter == '=' ? "%3d%"
               : letter == ',' ? "%2c%"
                               : std::string(1, letter);
    return tag;
}

}  // namespace roadcut::testing
