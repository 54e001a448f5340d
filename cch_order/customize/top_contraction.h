#pragma once

#include <span>
#include <vector>

#include "cch_order/customize/hub_labels.h"

namespace roadcut {

struct ContractedTop {
    Rows<HierarchyArc> arcs;
    std::vector<NodeId> places;  ///< Those that were given, or else found.
};

/// Contracts one lane of the top's graph as a plain CH, on all threads. `node_ids` names the top's nodes in the arcs.
/// Without `places`, the order follows the weights.
ContractedTop contract_top(const Rows<HierarchyArc>& graph, unsigned lane, const HubLabels& labels,
                           std::span<const NodeId> node_ids, std::span<const NodeId> places,
                           const OrderProgress& progress);

}  // namespace roadcut
