#pragma once

#include "cch_order/order.h"
#include "cch_order/turns/turn_graph.h"

namespace roadcut {

/// A query that ends at a node ends at one of its arcs, so these share the node's weight.
std::vector<float> demand_by_arc(const RoadsWithTurns& roads, std::span<const float> node_weight);

/// An order of the turn-expanded graph: arc ids by rank.
/// The demand is by node of the roads. Threads, progress and cancellation are as for compute_order.
Order compute_turn_order(const RoadsWithTurns& roads, const OrderParameters& parameters, Seed seed,
                         const RunControl& control = {});

}  // namespace roadcut
