#include "pipeline/route/nearest_road.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "osm_import/common/position.h"
#include "pipeline/route/place.h"

namespace roadcut {
namespace {

constexpr double kMetresPerDegree = osm::kEarthRadius * std::numbers::pi / 180;
/// Coordinates are stored as floats, which are up to a metre off. A node that is no farther than this from the
/// nearest point of the roads is what the user meant.
constexpr double kNodePreferenceMetres = 2;
/// About a walk of two minutes.
constexpr double kOpenRoadPreferenceMetres = 150;
/// Arcs whose distances differ by less lie on one line.
constexpr double kSameLineMetres = 1e-4;

/// Where a line comes closest to a place.
struct Approach {
    double metres = std::numeric_limits<double>::infinity();
    /// It lies after this point of the line, by a share of the way to the next.
    std::size_t point = 0;
    double share = 0;
};

/// Measures in a plane that touches the earth at one place.
class LocalPlane {
  public:
    explicit LocalPlane(Place origin)
        : origin_(origin), narrowing_(std::cos(origin.latitude * std::numbers::pi / 180)) {}

    [[nodiscard]] double metres_to(Place place) const {
        return length_of(narrowing_ * degrees_east(origin_, place), place.latitude - origin_.latitude);
    }

    [[nodiscard]] Approach approach_of(std::span<const Place> line) const {
        Approach closest;
        for (std::size_t i = 0; i + 1 < line.size(); ++i) {
            const double x = narrowing_ * degrees_east(origin_, line[i]);
            const double y = line[i].latitude - origin_.latitude;
            const double east = narrowing_ * degrees_east(line[i], line[i + 1]);
            const double north = line[i + 1].latitude - line[i].latitude;
            const double squared = east * east + north * north;
            const double share = squared > 0 ? std::clamp(-(x * east + y * north) / squared, 0.0, 1.0) : 0;
            const double metres = length_of(x + share * east, y + share * north);
            if (metres < closest.metres) closest = {metres, i, share};
        }
        return closest;
    }

  private:
    static double length_of(double east, double north) {
        return kMetresPerDegree * std::sqrt(east * east + north * north);
    }

    Place origin_;
    double narrowing_;
};

RoadPoint at_node(const osm::RoadNetwork& network, osm::NodeId node) {
    RoadPoint point;
    point.place = place_of_node(network, node);
    for (osm::NodeId other = 0; other < network.node_count(); ++other) {
        if (place_of_node(network, other) == point.place) point.nodes.push_back(other);
    }
    return point;
}

RoadPoint within_arcs(const osm::RoadNetwork& network, const LocalPlane& plane, std::vector<osm::ArcId> arcs) {
    // Without shapes, all roads between two junctions lie on one line. If one is as short as that, it is the one there.
    const auto is_bent = [&](osm::ArcId arc) {
        const double straight =
            metres_between(place_of_node(network, network.tail_of(arc)), place_of_node(network, network.head[arc]));
        return network.geo_distance[arc] > 1.02 * straight + kNodePreferenceMetres;
    };
    if (network.shapes.first_point.empty() && !std::ranges::all_of(arcs, is_bent)) std::erase_if(arcs, is_bent);

    RoadPoint point;
    std::vector<Place> line;
    for (const osm::ArcId arc : arcs) {
        trace_arc(network, network.tail_of(arc), arc, line);
        const Approach approach = plane.approach_of(line);
        const std::vector<double> shares = shares_along(line);
        point.within_arcs.push_back(
            {arc, std::lerp(shares[approach.point], shares[approach.point + 1], approach.share)});
        point.place = place_between(line[approach.point], line[approach.point + 1], approach.share);
    }
    return point;
}

/// Among the arcs that have none of the flags.
RoadPoint nearest_without(std::uint16_t flags, const osm::RoadNetwork& network, Place place) {
    const LocalPlane plane(place);
    double node_metres = std::numeric_limits<double>::infinity();
    double arc_metres = node_metres;
    osm::NodeId nearest_node = 0;
    std::vector<osm::ArcId> nearest_arcs;
    std::vector<Place> line;
    for (osm::NodeId tail = 0; tail < network.node_count(); ++tail) {
        for (osm::ArcId arc = network.first_out[tail]; arc < network.first_out[tail + 1]; ++arc) {
            if (flags != 0 && (network.arc_flags[arc] & flags) != 0) continue;
            trace_arc(network, tail, arc, line);
            const double metres = plane.approach_of(line).metres;
            if (metres > arc_metres + kNodePreferenceMetres) continue;
            if (metres < arc_metres - kSameLineMetres) nearest_arcs.clear();
            if (metres <= arc_metres + kSameLineMetres) nearest_arcs.push_back(arc);
            arc_metres = std::min(arc_metres, metres);
            for (const osm::NodeId end : {tail, network.head[arc]}) {
                if (const double to_end = plane.metres_to(place_of_node(network, end)); to_end < node_metres) {
                    node_metres = to_end;
                    nearest_node = end;
                }
            }
        }
    }
    if (nearest_arcs.empty()) return {};
    const bool is_at_node =
        std::sqrt(std::max(0.0, node_metres * node_metres - arc_metres * arc_metres)) <= kNodePreferenceMetres;
    RoadPoint point = is_at_node ? at_node(network, nearest_node) : within_arcs(network, plane, nearest_arcs);
    point.metres_away = metres_between(place, point.place);
    return point;
}

}  // namespace

RoadPoint nearest_road(const osm::RoadNetwork& network, Place place, double reach) {
    RoadPoint nearest = nearest_without(0, network, place);
    const bool is_on_junction = !nearest.nodes.empty() && nearest.metres_away <= kNodePreferenceMetres;
    if (is_on_junction || network.arc_flags.empty()) return nearest;
    // Nobody gets on or off in the middle of those.
    RoadPoint in_the_open = nearest_without(osm::kOnFerry | osm::kTunnel, network, place);
    const bool is_near = in_the_open.metres_away <= std::min(nearest.metres_away + kOpenRoadPreferenceMetres, reach);
    return is_near ? in_the_open : nearest;
}

}  // namespace roadcut
