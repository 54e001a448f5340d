#pragma once

#include "cch_order/order.h"
#include "cch_order/turns/turn_graph.h"

namespace roadcut {

/// An order of the turn-expanded graph: arc ids by rank.
/// The demand is by node of the roads. Threads, progress and cancellation are as for compute_order.
Order compute_turn_order(const RoadsWithTurns& roads, const OrderParameters& parameters, Seed seed,
                         const RunControl& control = {});

}  // namespace roadcut
