#include "osm_import/graph/settle_roads.h"

#include "osm_import/graph/antimeridian.h"
#include "osm_import/graph/ferries.h"
#include "osm_import/graph/junction_barriers.h"

namespace roadcut::osm {

void settle_roads(RoadMap& map, const Profile& profile) {
    const bool has_osm_rules = profile.rules == Rules::kOsm;
    const std::vector<ClosedBranch> closed = has_osm_rules ? closed_branches_of(map) : std::vector<ClosedBranch>();
    map.closed_way_nodes = std::vector<OsmId>();
    for (Road& road : map.roads) {
        if (road.use.rejection != Rejection::kNone) road.first_point = road.point_count = 0;
    }

    settle_ferries(map);
    if (!has_osm_rules) return;
    join_across_antimeridian(map);
    settle_junction_barriers(map, closed);
}

}  // namespace roadcut::osm
