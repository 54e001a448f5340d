#pragma once

#include <span>
#include <vector>

#include "cch_order/cell/cell.h"

namespace roadcut {

/// On real logs, this halves the search arcs of trips. A higher share gains them little more, at a high price to the
/// rest.
inline constexpr double kDefaultDemandShare = 0.67;

/// Where queries begin and end.
struct Demand {
    /// For each node, how many trips end there, in any unit: finite and not negative. Empty for no demand.
    std::span<const float> weight;
    /// From 0 to below 1: how far the order follows the weights rather than treating all nodes alike.
    double share = kDefaultDemandShare;

    /// Without an effect, the order is the same as with no demand at all.
    [[nodiscard]] bool has_effect() const;
};

/// The whole graph as a cell whose masses say how likely each node is to be the end of a query.
Cell cell_with_demand(const Graph& graph, const Demand& demand);

}  // namespace roadcut
