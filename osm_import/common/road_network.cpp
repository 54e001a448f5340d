#include "osm_import/common/road_network.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "osm_import/common/options.h"

namespace roadcut::osm {
namespace {

template <typename Value>
void gather(std::vector<Value>& values, std::span<const std::uint32_t> sources, Value of_link = {}) {
    if (values.empty()) return;
    std::vector<Value> gathered(sources.size());
    std::ranges::transform(sources, gathered.begin(),
                           [&](std::uint32_t source) { return source == kLinkArc ? of_link : values[source]; });
    values = std::move(gathered);
}

void gather_shapes(RoadShapes& shapes, std::span<const ArcId> arcs) {
    if (shapes.first_point.empty()) return;
    std::vector<std::uint32_t> first_point{0};
    std::vector<std::uint32_t> points;
    for (const ArcId arc : arcs) {
        if (arc != kLinkArc) {
            for (std::uint32_t point = shapes.first_point[arc]; point < shapes.first_point[arc + 1]; ++point)
                points.push_back(point);
        }
        first_point.push_back(static_cast<std::uint32_t>(points.size()));
    }
    if (points.size() >= kLinkArc)
        throw ImportError("the shapes have more than 2^32 points; import a smaller extract, or do without shapes");
    shapes.first_point = std::move(first_point);
    gather(shapes.latitude, points);
    gather(shapes.longitude, points);
}

}  // namespace

NodeId RoadNetwork::tail_of(ArcId arc) const {
    return static_cast<NodeId>(std::ranges::upper_bound(first_out, arc) - first_out.begin() - 1);
}

void RoadNetwork::take_attributes_from(std::span<const NodeId> nodes, std::span<const ArcId> arcs) {
    gather(latitude, nodes);
    gather(longitude, nodes);
    gather(osm_node_id, nodes);
    gather(geo_distance, arcs);
    gather(travel_time, arcs);
    gather(route_weight, arcs);
    gather(osm_way_id, arcs);
    gather<std::uint16_t>(arc_flags, arcs, kLink);
    gather(road_class, arcs);
    gather_shapes(shapes, arcs);
}

RoadNetwork with_junctions_joined(RoadNetwork network) {
    if (!network.is_split()) return network;
    SplitOrigins split = std::exchange(network.split, {});
    std::vector<NodeId> nodes(split.arrival_node.size());
    std::iota(nodes.begin(), nodes.end(), 0);

    // For each plain arc, one of those that stand for it.
    std::vector<ArcId> arcs;
    std::vector<ArcId> first_out(nodes.size() + 1);
    for (NodeId tail = 0; tail < network.node_count(); ++tail) {
        for (ArcId arc = network.first_out[tail]; arc < network.first_out[tail + 1]; ++arc) {
            const ArcId plain = split.plain_arc[arc];
            if (plain == kLinkArc) continue;
            if (plain >= arcs.size()) arcs.resize(plain + 1, kLinkArc);
            if (std::exchange(arcs[plain], arc) == kLinkArc) ++first_out[split.plain_node[tail] + 1];
        }
    }
    std::partial_sum(first_out.begin(), first_out.end(), first_out.begin());
    network.first_out = std::move(first_out);
    gather(network.head, arcs);
    for (NodeId& head : network.head) head = split.plain_node[head];
    network.take_attributes_from(nodes, arcs);
    network.forbidden_turn_from_arc = std::move(split.forbidden_turn_from_arc);
    network.forbidden_turn_to_arc = std::move(split.forbidden_turn_to_arc);
    return network;
}

}  // namespace roadcut::osm
