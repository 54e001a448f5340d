#pragma once

#include <span>

#include "cch_order/order.h"
#include "cch_order/turns/turn_graph.h"

namespace roadcut {

/// An order of the turn-expanded graph: arc ids by rank. node_order is an order of the roads' nodes, and the
/// coordinates are theirs. Threads, progress and cancellation are as for compute_order.
Order compute_turn_order(const RoadsWithTurns& roads, Coordinates coordinates, std::span<const NodeId> node_order,
                         const OrderParameters& parameters, Seed seed, const RunControl& control = {});

}  // namespace roadcut
