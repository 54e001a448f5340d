#pragma once

#include "separator/flow/line_cutter.h"
#include "separator/initial/edge_fm.h"

namespace roadcut {

/// The separator that covers the cut edges of a bisection at the least cost, found by a flow.
Separation cover_cut(const WeightedGraph& graph, Bisection bisection, std::uint32_t balance_orders, Random& random,
                     LineCutter& cutter);

}  // namespace roadcut
