#pragma once

#include <osmium/osm/node.hpp>
#include <osmium/osm/relation.hpp>
#include <osmium/osm/way.hpp>
#include <unordered_set>
#include <vector>

#include "osm_import/collect/newest_versions.h"
#include "osm_import/collect/road_map.h"
#include "osm_import/profile/way_rules.h"
#include "osm_import/read/readers.h"

namespace roadcut::osm {

/// Makes a RoadMap from two passes over the objects: first the ways and relations, then the nodes that those need.
/// The profile must outlive it.
class Collector {
  public:
    static constexpr ObjectKinds kFirstPassKinds = osmium::osm_entity_bits::way | osmium::osm_entity_bits::relation;

    explicit Collector(const Profile& profile) : profile_(profile), way_rules_(profile), node_rules_(profile) {}

    void take_in_first_pass(const osmium::OSMObject& object);
    /// Returns whether ferry routes name ways that may not look like roads by themselves, and need a pass of their own.
    bool prepare_ferry_pass();
    void take_in_ferry_pass(const osmium::OSMObject& object);
    /// Returns the kinds of objects that the second pass needs.
    ObjectKinds prepare_second_pass(unsigned threads);
    void take_in_second_pass(const osmium::OSMObject& object);

    /// The map's roads still include the rejected ones.
    RoadMap finish();

  private:
    const Tags& tags_of(const osmium::OSMObject& object);
    std::vector<OsmId>& node_ids_for(const WayUse& use);
    void add_way(const osmium::Way& way);
    void add_road(const osmium::Way& way, const WayUse& use);
    void add_relation(const osmium::Relation& relation);
    void add_node(const osmium::Node& node);
    void revisit_way(const osmium::Way& way);
    void offer_point(PointId point, Revision revision, PointState state, const osmium::Location& location);

    const Profile& profile_;
    WayRules way_rules_;
    NodeRules node_rules_;
    Tags tags_;

    NewestVersions<Road> roads_;
    NewestVersions<Restriction> restrictions_;
    NewestVersions<FerryRoute> ferry_routes_;
    std::unordered_set<OsmId> ferry_members_;
    /// What RoadMap::road_points will be, until the points are numbered.
    std::vector<OsmId> road_node_ids_;
    bool ways_have_locations_ = false;

    RoadMap map_;
    std::vector<Revision> point_revisions_;
    std::size_t last_search_ = 0;
};

}  // namespace roadcut::osm
