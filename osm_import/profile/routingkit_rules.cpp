#include "osm_import/profile/routingkit_rules.h"

#include "osm_import/io/text.h"

namespace roadcut::osm::routingkit {
namespace {

bool changes_direction(const Tags& tags) { return is_one_of(tags["oneway"], {"reversible", "alternating"}); }

bool is_closed_to_cars(const Tags& tags) {
    return tags["motorcar"] == "no" || tags["motor_vehicle"] == "no" ||
           (tags.has("access") &&
            !is_one_of(tags["access"], {"yes", "permissive", "delivery", "designated", "destination"}));
}

}  // namespace

bool is_ferry(const Tags& tags) {
    return tags["route"] == "ferry" || tags["ferry"] == "yes" || tags["highway"] == "ferry";
}

Rejection rejection_of(const Tags& tags) {
    if (tags.has("junction") || tags["route"] == "ferry" || tags["ferry"] == "yes") return Rejection::kNone;
    if (!tags.has("highway")) return Rejection::kHighwayType;
    if (is_closed_to_cars(tags)) return Rejection::kAccess;

    const std::string_view highway = tags["highway"];
    if (is_one_of(highway, {"motorway", "trunk", "primary", "secondary", "tertiary", "motorway_link", "trunk_link",
                            "primary_link", "secondary_link", "tertiary_link", "unclassified", "residential", "service",
                            "motorway_junction", "living_street", "track", "ferry"})) {
        return Rejection::kNone;
    }
    if (highway == "bicycle_road") return tags["motorcar"] == "yes" ? Rejection::kNone : Rejection::kHighwayType;
    if (is_one_of(highway, {"construction", "proposed"})) return Rejection::kConstruction;
    if (is_one_of(highway, {"path", "footway", "cycleway", "bridleway", "pedestrian", "bus_guideway", "raceway",
                            "escape", "steps", "conveying"})) {
        return Rejection::kHighwayType;
    }
    if (changes_direction(tags)) return Rejection::kReversible;
    return tags.has("maxspeed") ? Rejection::kNone : Rejection::kHighwayType;
}

ByDirection<bool> open_directions(const Tags& tags) {
    if (!tags.has("oneway")) {
        return {true, tags["junction"] != "roundabout" && !is_one_of(tags["highway"], {"motorway", "motorway_link"})};
    }
    if (changes_direction(tags)) return {false, false};
    return {!is_one_of(tags["oneway"], {"-1", "reverse", "backward"}),
            !is_one_of(tags["oneway"], {"yes", "true", "1"})};
}

}  // namespace roadcut::osm::routingkit
