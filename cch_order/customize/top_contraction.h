#pragma once

#include <span>
#include <vector>

#include "cch_order/customize/hub_labels.h"

namespace roadcut {

/// Contracts one lane of the top's graph as a plain CH, on all threads. `node_ids` names the top's nodes in the result,
/// which has a row for each. `places` gives each node's place in the order. If it is empty, the order follows the
/// weights, and is stored there.
Rows<HierarchyArc> contract_top(const Rows<HierarchyArc>& graph, unsigned lane, const HubLabels& labels,
                                std::span<const NodeId> node_ids, std::vector<NodeId>& places,
                                const OrderProgress& progress);

}  // namespace roadcut
