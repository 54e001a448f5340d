#include "cch_order/turns/turn_order.h"

#include "cch_order/polish/polish.h"
#include "cch_order/progress.h"
#include "cch_order/turns/cut_directions.h"
#include "cch_order/turns/segment_graph.h"

namespace roadcut {
namespace {

/// The part of the time that goes into ordering the segments.
constexpr double kSegmentOrderShare = 0.7;

/// The demand of `parameters` is by arc.
Order order_by_road_cuts(const RoadsWithTurns& roads, const AllowedTurns& turns, OrderParameters parameters, Seed seed,
                         RunControl control) {
    if (control.progress) {
        control.progress = [whole = control.progress](double share) { whole(kSegmentOrderShare * share); };
    }
    const SegmentGraph segments = segment_graph(roads, turns);
    std::vector<float> weight(parameters.demand.weight.empty() ? 0 : segments.graph.node_count(), 0);
    for (ArcId a = 0; a < parameters.demand.weight.size(); ++a)
        weight[segments.segment_of[a]] += parameters.demand.weight[a];
    parameters.demand.weight = weight;
    return arcs_by_segment(segments.segment_of, compute_order(segments.graph, parameters, seed, control));
}

}  // namespace

std::vector<float> demand_by_arc(const RoadsWithTurns& roads, std::span<const float> node_weight) {
    std::vector<float> arcs_at(node_weight.size(), 0);
    for (const NodeId v : roads.head) ++arcs_at[v];
    for (NodeId v = 0; v < arcs_at.size(); ++v)
        arcs_at[v] += static_cast<float>(roads.first_out[v + 1] - roads.first_out[v]);
    std::vector<float> weight(roads.head.size());
    for (NodeId v = 0; v < arcs_at.size(); ++v) {
        for (ArcId a = roads.first_out[v]; a < roads.first_out[v + 1]; ++a) {
            const NodeId w = roads.head[a];
            weight[a] = node_weight[v] / arcs_at[v] / 2 + node_weight[w] / arcs_at[w] / 2;
        }
    }
    return weight;
}

Order compute_turn_order(const RoadsWithTurns& roads, const OrderParameters& parameters, Seed seed,
                         const RunControl& control) {
    const AllowedTurns turns = allowed_turns(roads);
    const std::vector<float> weight =
        parameters.demand.has_effect() ? demand_by_arc(roads, parameters.demand.weight) : std::vector<float>();
    OrderParameters by_arc = parameters;
    by_arc.demand.weight = weight;
    Order order = order_by_road_cuts(roads, turns, by_arc, seed, control);
    const Cell expanded = cell_with_demand(simple_graph(turns.first_out, turns.to_arc), by_arc.demand);
    order = polish_cell(expanded, order, parameters.turn_polish, fitted_to_demand(by_arc, expanded).weights);
    group_cuts_by_direction(expanded, turns, order);
    OrderProgress(control).finish();
    return order;
}

}  // namespace roadcut
