#include <algorithm>
#include <map>

#include "osm_import/graph/usable_roads.h"
#include "osm_import/profile/way_rules.h"

namespace roadcut::osm {
namespace {

/// A ferry's way as part of one route.
struct Sailing {
    FerryTerms terms;
    /// 0 if the route has no duration, or a part of it is missing.
    double seconds_per_metre = 0;
};

double pace_of(const RoadMap& map, const FerryRoute& route) {
    double metres = 0;
    for (const OsmId way : route.ways) {
        const Road* road = map.find_road(way);
        if (road == nullptr || road->point_count == 0 || !map.is_whole(*road)) return 0;
        metres += map.length_of(map.points_of(*road));
    }
    return metres > 0 ? route.terms.duration / metres : 0;
}

void settle_ferry(RoadMap& map, Road& road, std::span<const Sailing> sailings) {
    Rejection reason = Rejection::kFerry;
    bool sails = false;
    double best_pace = 0;
    for (const auto& [terms, pace] : sailings) {
        if (!ferry_carries(road.use->ferry, terms.access)) continue;
        if (!terms.fits) {
            reason = Rejection::kDimensions;
            continue;
        }
        sails = true;
        if (pace > 0 && (best_pace == 0 || pace < best_pace)) best_pace = pace;
    }
    if (!sails) {
        map.reject(road, reason);
    } else if (road.use->duration == 0 && best_pace > 0) {
        map.edit_use(road).duration = static_cast<float>(best_pace * map.length_of(map.points_of(road)));
    }
}

}  // namespace

void settle_ferries(RoadMap& map) {
    std::map<OsmId, std::vector<Sailing>> sailings_of_way;
    for (const FerryRoute& route : map.ferry_routes) {
        const Sailing sailing{route.terms, pace_of(map, route)};
        for (const OsmId way : route.ways) sailings_of_way[way].push_back(sailing);
    }
    for (Road& road : map.roads) {
        if (road.use->ferry == FerryAccess::kNoFerry || road.use->rejection != Rejection::kNone) continue;
        std::vector<Sailing>& sailings = sailings_of_way[road.id];
        if (sailings.empty()) sailings.emplace_back();
        settle_ferry(map, road, sailings);
    }
}

}  // namespace roadcut::osm
