#pragma once

#include <string_view>

#include "osm_import/profile/way_use.h"
#include "osm_import/support/text.h"

namespace roadcut::osm {

/// For a value of `highway`. A link ranks just below its road.
inline RoadRank rank_of(std::string_view highway) {
    if (is_one_of(highway, {"residential", "unclassified", "living_street", "road", "tertiary_link"}))
        return RoadRank::kStreet;
    if (is_one_of(highway, {"service", "busway"})) return RoadRank::kService;
    if (highway == "track") return RoadRank::kTrack;
    if (is_one_of(highway, {"tertiary", "secondary_link"})) return RoadRank::kTertiary;
    if (is_one_of(highway, {"secondary", "primary_link"})) return RoadRank::kSecondary;
    if (is_one_of(highway, {"primary", "trunk_link", "motorway_link"})) return RoadRank::kPrimary;
    return is_one_of(highway, {"trunk", "motorway"}) ? RoadRank::kTrunk : RoadRank::kPath;
}

}  // namespace roadcut::osm
