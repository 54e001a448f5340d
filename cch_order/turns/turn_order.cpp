#include "cch_order/turns/turn_order.h"

#include "cch_order/polish/polish.h"
#include "cch_order/progress.h"
#include "cch_order/turns/cut_directions.h"
#include "cch_order/turns/segment_graph.h"

namespace roadcut {
namespace {

/// The part of the time that goes into ordering the segments.
constexpr double kSegmentOrderShare = 0.7;

Order order_by_road_cuts(const RoadsWithTurns& roads, const AllowedTurns& turns, const OrderParameters& parameters,
                         Seed seed, RunControl control) {
    if (control.progress) {
        control.progress = [whole = control.progress](double share) { whole(kSegmentOrderShare * share); };
    }
    const SegmentGraph segments = segment_graph(roads, turns);
    return arcs_by_segment(segments.segment_of, compute_order(segments.graph, parameters, seed, control));
}

}  // namespace

Order compute_turn_order(const RoadsWithTurns& roads, const OrderParameters& parameters, Seed seed,
                         const RunControl& control) {
    const AllowedTurns turns = allowed_turns(roads);
    Order order = order_by_road_cuts(roads, turns, parameters, seed, control);
    const Cell expanded = whole_graph_cell(simple_graph(turns.first_out, turns.to_arc));
    order = polish_cell(expanded, order, parameters.polish);
    group_cuts_by_direction(expanded, turns, order);
    OrderProgress(control).finish();
    return order;
}

}  // namespace roadcut
