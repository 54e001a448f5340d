#include "cch_order/turns/turn_order.h"

#include "cch_order/polish/polish.h"
#include "cch_order/progress.h"
#include "cch_order/turns/cut_directions.h"
#include "cch_order/turns/segment_graph.h"

namespace roadcut {
namespace {

/// The part of the time that goes into ordering the segments.
constexpr double kSegmentOrderShare = 0.7;

/// A segment lies at one of its ends.
std::vector<float> segment_positions(const RoadsWithTurns& roads, const SegmentGraph& segments,
                                     std::span<const float> node_position) {
    if (node_position.empty()) return {};
    std::vector<float> position(segments.graph.node_count());
    for (ArcId a = 0; a < roads.head.size(); ++a) position[segments.segment_of[a]] = node_position[roads.head[a]];
    return position;
}

Order order_by_road_cuts(const RoadsWithTurns& roads, const AllowedTurns& turns, Coordinates coordinates,
                         const OrderParameters& parameters, Seed seed, RunControl control) {
    if (control.progress) {
        control.progress = [whole = control.progress](double share) { whole(kSegmentOrderShare * share); };
    }
    const SegmentGraph segments = segment_graph(roads, turns);
    const std::vector<float> latitude = segment_positions(roads, segments, coordinates.latitude);
    const std::vector<float> longitude = segment_positions(roads, segments, coordinates.longitude);
    return arcs_by_segment(segments.segment_of,
                           compute_order(segments.graph, {latitude, longitude}, parameters, seed, control));
}

}  // namespace

Order compute_turn_order(const RoadsWithTurns& roads, Coordinates coordinates, const OrderParameters& parameters,
                         Seed seed, const RunControl& control) {
    const AllowedTurns turns = allowed_turns(roads);
    Order order = order_by_road_cuts(roads, turns, coordinates, parameters, seed, control);
    const Graph expanded = simple_graph(turns.first_out, turns.to_arc);
    order = polish_order(expanded, order, parameters);
    group_cuts_by_direction(expanded, turns, order);
    OrderProgress(control).finish();
    return order;
}

}  // namespace roadcut
