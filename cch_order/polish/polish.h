#pragma once

#include "cch_order/order.h"

namespace roadcut {

/// Improves any order by local changes to its elimination tree. The result is a depth-first post-order.
Order polish_order(const Graph& graph, std::span<const NodeId> order, const OrderParameters& parameters);

}  // namespace roadcut
