#include "osm_import/graph/settle_roads.h"

namespace roadcut::osm {

void settle_roads(RoadMap& map, const Profile& /*profile*/) {
    for (Road& road : map.roads) {
        if (road.use.rejection != Rejection::kNone) road.first_point = road.point_count = 0;
    }
    map.closed_way_nodes = std::vector<OsmId>();
}

}  // namespace roadcut::osm
