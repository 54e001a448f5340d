#pragma once

#include <span>

#include "cch_order/dissection/dissector.h"
#include "cch_order/tree/elimination_tree.h"

namespace roadcut {

/// Renews the large separators of some components, given by the ranks of their roots, and keeps the small subtrees
/// below them. Mending only ever moves a separator a little, while changed roads open better cuts far away.
///
/// It works on each component's skeleton, which is a fraction of its size. From the top down, each heavy cell's
/// separator meets a *challenger*: a new one, or itself after a flow in a wide corridor.
void renew_components(const Cell& graph, std::span<const NodeId> roots, const OrderParameters& parameters,
                      Dissector& dissector, Seed seed, OrderTree& tree);

}  // namespace roadcut
